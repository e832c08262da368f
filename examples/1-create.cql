-- The table of Microsoft's articles on Spark with Cosmos DB. The sample has it already: start there with 2-read.sql.

CREATE KEYSPACE IF NOT EXISTS books_ks
  WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};

CREATE TABLE IF NOT EXISTS books_ks.books (
  book_id text,
  book_author text,
  book_name text,
  book_pub_year int,
  book_price float,
  PRIMARY KEY (book_id, book_pub_year)
);

INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year, book_price)
  VALUES ('b00001', 'Arthur Conan Doyle', 'A study in scarlet', 1887, 11.33);
INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year, book_price)
  VALUES ('b00023', 'Arthur Conan Doyle', 'A sign of four', 1890, 22.45);
INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year, book_price)
  VALUES ('b01001', 'Arthur Conan Doyle', 'The adventures of Sherlock Holmes', 1892, 19.83);
INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year, book_price)
  VALUES ('b00501', 'Arthur Conan Doyle', 'The memoirs of Sherlock Holmes', 1893, 14.22);
INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year, book_price)
  VALUES ('b00300', 'Arthur Conan Doyle', 'The hounds of Baskerville', 1901, 12.25);
