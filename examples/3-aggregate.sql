-- cassiopeia

-- The dearest three. CQL cannot sort across partitions.
SELECT book_name, book_price
FROM books_ks.books
ORDER BY book_price DESC
LIMIT 3;

SELECT count(*), avg(book_price), min(book_price), max(book_price), sum(book_price)
FROM books_ks.books;

SELECT book_author, count(*) AS books
FROM books_ks.books
GROUP BY book_author;

-- A cached table costs the server nothing more.
CACHE TABLE recent_books AS SELECT * FROM books_ks.books WHERE book_pub_year > 1900;

SELECT count(*) AS recent FROM recent_books;

UNCACHE TABLE recent_books;
DROP VIEW recent_books;
