-- A .cql file goes to the server as it is written. This UPDATE works in a .sql file too.

update books_ks.books set book_price=99.33 where book_id ='b00300' and book_pub_year = 1901;

SELECT book_name, book_price FROM books_ks.books WHERE book_id = 'b00300';
