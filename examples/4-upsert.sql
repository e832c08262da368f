-- cassiopeia

-- INSERT writes only the columns that it names: the author gains a title, the prices survive, and b09999 is new.
INSERT INTO books_ks.books (book_id, book_author, book_name, book_pub_year) VALUES
  ('b00001', 'Sir Arthur Conan Doyle', 'A study in scarlet', 1887),
  ('b00023', 'Sir Arthur Conan Doyle', 'A sign of four', 1890),
  ('b01001', 'Sir Arthur Conan Doyle', 'The adventures of Sherlock Holmes', 1892),
  ('b00501', 'Sir Arthur Conan Doyle', 'The memoirs of Sherlock Holmes', 1893),
  ('b00300', 'Sir Arthur Conan Doyle', 'The hounds of Baskerville', 1901),
  ('b09999', 'Sir Arthur Conan Doyle', 'The return of Sherlock Holmes', 1905);

SELECT book_id, book_author, book_price FROM books_ks.books ORDER BY book_id;
