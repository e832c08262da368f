-- cassiopeia
-- Press Ctrl+Enter (Cmd+Enter on a Mac) in a statement to run it.

SELECT * FROM books_ks.books;

-- The server applies this filter: the result's plan lists it under PushedFilters.
SELECT book_name, book_author, book_pub_year
FROM books_ks.books
WHERE book_pub_year > 1891;

-- A temporary view lasts as long as the window.
CREATE OR REPLACE TEMPORARY VIEW books_vw AS SELECT * FROM books_ks.books;

SELECT book_name FROM books_vw WHERE book_pub_year > 1891 ORDER BY book_pub_year;
