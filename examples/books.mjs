// The books story of Microsoft's articles on Spark with Cosmos DB, in the DataFrame API.
//
//   npm run build
//   node examples/books.mjs                               on the offline sample
//   node examples/books.mjs cassandra://127.0.0.1:9042    on a server, after 1-create.cql; it writes to books_ks.books
import { avg, col, connect, desc, max, min, sum } from 'cassiopeia';

const session = await connect(process.argv[2] ?? 'sample');

try {
  const books = session.read.cassandraFormat('books', 'books_ks').load();

  console.log('# Read');
  await books.printSchema();
  const later = books.select('book_name', 'book_author', 'book_pub_year').filter(col('book_pub_year').gt(1891));
  await later.explain();
  await later.orderBy('book_pub_year').show();

  console.log('# Aggregate');
  console.log(`${await books.count()} books\n`);
  await books.agg(avg('book_price'), min('book_price'), max('book_price'), sum('book_price')).show();
  await books.groupBy('book_author').count().show();

  console.log('# The top three by price');
  const topThree = books.select('book_name', 'book_price').orderBy(desc('book_price')).limit(3);
  console.log(`${topThree.toSql()}\n`);
  await topThree.explain();
  await topThree.show();

  console.log('# A view, and a cache');
  await books.createOrReplaceTempView('books_vw');
  const cached = await session.sql('SELECT * FROM books_vw WHERE book_pub_year > 1900').persist('MEMORY_ONLY');
  for await (const book of cached) console.log(`${book.book_name} came out in ${book.book_pub_year}.\n`);
  await cached.unpersist();

  console.log('# Upsert: the rows have no price, so the stored prices survive');
  const known = await books.select('book_id', 'book_name', 'book_pub_year').collect();
  const added = { book_id: 'b09999', book_name: 'The return of Sherlock Holmes', book_pub_year: 1905 };
  const { summary } = await session
    .createDataFrame([...known, added].map((book) => ({ ...book, book_author: 'Sir Arthur Conan Doyle' })))
    .write.mode('append')
    .cassandraFormat('books', 'books_ks')
    .options({ 'output.consistency.level': 'ALL', ttl: 10_000_000 })
    .save();
  console.log(summary);
  await session.run("UPDATE books_ks.books SET book_price = 99.33 WHERE book_id = 'b00300' AND book_pub_year = 1901");
  await books.orderBy('book_pub_year').show();
} finally {
  await session.close();
}
