SELECT s, length(s), octet_length(s), bit_length(s), upper(s), lower(s), initcap(s), reverse(s), ascii(s), soundex(s), mask(s)
FROM VALUES ('moby DICK'), (''), (NULL), ('straße'), ('ΟΔΟΣ İ'), ('😀 é\u0301x'), (' two  words-here'), ('ǆep'), ('Pfister 42'), ('a\r\nb'), ('Hawthorne') AS t(s);
SELECT length(1230), length(1.50), length(x'00ff'), octet_length(x'00ff'), bit_length(x'00'), length(NULL), upper(true), reverse(120), length(DATE '2024-03-01');
SELECT p, n, substring(s, p, n), substring(s, p), substring(CAST(s AS BINARY), p, n), substring(s, 2, n), substring(s, p, 2)
FROM VALUES ('aé😀de') AS a(s), VALUES (-9), (-6), (-5), (-1), (0), (1), (3), (5), (6), (NULL), (2147483647), (-2000000000) AS b(p),
  VALUES (-1), (0), (2), (7), (NULL), (2147483647) AS c(n);
SELECT substr(s, 0, 2), substr(s, -2), substr(s, -7, 4), substr(s, 2), substr(s, 2, -1), substr(s, '2', 1.9), substr(s FROM 2 FOR 2), substr(s, NULL), substr(s, 1, NULL)
FROM VALUES ('whale'), (''), (NULL), ('é😀') AS t(s);
SELECT s, n, left(s, n), right(s, n), left(CAST(s AS BINARY), n), repeat(s, n), space(n), lpad(s, n), rpad(s, n, 'é-'), lpad(s, n, ''), lpad(s, 4, '0')
FROM VALUES ('aé😀'), (''), (NULL) AS a(s), VALUES (-1), (0), (2), (6), (NULL) AS b(n);
SELECT f, lpad('ab', 5, f), rpad('ab', 1, f), rpad(x'01', 4, CAST(f AS BINARY)), lpad(x'0102', 1, CAST(f AS BINARY)), lpad(x'01', 3), lpad(x'41', 3, f)
FROM VALUES ('xy'), (''), (NULL) AS t(f);
SELECT s, c, trim(s), ltrim(s), rtrim(s), btrim(s), btrim(s, c), trim(c, s), trim(BOTH c FROM s), trim(LEADING c FROM s), trim(TRAILING c FROM s)
FROM VALUES ('  a b '), ('\ta\n'), ('\u00a0a\u00a0'), ('é😀xé'), (''), (NULL) AS a(s), VALUES ('é😀'), (' a'), (''), (NULL) AS b(c);
SELECT s, p, instr(s, p), locate(p, s), position(p IN s), contains(s, p), startswith(s, p), endswith(s, p), replace(s, p, '-'), replace(s, p), find_in_set(p, s),
  contains(CAST(s AS BINARY), CAST(p AS BINARY)), startswith(CAST(s AS BINARY), CAST(p AS BINARY)), endswith(CAST(s AS BINARY), CAST(p AS BINARY))
FROM VALUES ('😀,a,,a'), ('aaa'), (''), (NULL) AS a(s), VALUES ('a'), ('aa'), ('😀,'), (''), (NULL) AS b(p);
SELECT p, n, locate(p, 'é😀aéa', n) FROM VALUES ('a'), ('z'), (''), (NULL) AS a(p), VALUES (-1), (0), (1), (3), (4), (9), (NULL) AS b(n);
SELECT p, n, overlay('abcdéf', '😀Y', p), overlay('abcdéf' PLACING 'X' FROM p FOR n), overlay(x'01020304', x'ff', p, n)
FROM VALUES (-2), (0), (1), (4), (9), (NULL) AS a(p), VALUES (-1), (0), (2), (NULL) AS b(n);
SELECT s, d, n, split_part(s, d, n), split_part(s, '.', 2), substring_index(s, d, n), substring_index(s, d, 0)
FROM VALUES ('a.b..é'), ('...'), (''), (NULL) AS a(s), VALUES ('.'), ('..'), (''), (NULL) AS b(d), VALUES (-5), (-2), (-1), (1), (2), (5), (NULL) AS c(n);
SELECT split_part('a.b', '.', 0);
SELECT a, b, a || b, concat(a, b, 1), concat(a), concat_ws(a, b, 'z', NULL), concat_ws(a), concat_ws(a, array(b, NULL, ''), b, CAST(NULL AS ARRAY<STRING>)), concat_ws('-', array())
FROM VALUES ('é,'), (''), (NULL) AS x(a), VALUES ('b'), (''), (NULL) AS y(b);
SELECT concat(), concat(NULL), concat(x'01', x'02'), concat(x'41', 'b'), concat(1.50, 2.5D, true, DATE '2024-03-01'), concat_ws('/', array(1, 2), 3), 'a' || NULL;
SELECT concat('a', array('b'));
SELECT concat('a', map(1, 2));
SELECT n, elt(n, 'a', NULL, 3), elt(n, x'01', x'02') FROM VALUES (-1), (0), (1), (2), (3), (4), (NULL) AS t(n);
SELECT s, translate(s, 'aab😀', 'xyé'), translate(s, '', 'x'), translate(s, 'a', NULL), levenshtein(s, 'é😀b'), levenshtein(s, 'abc', 1), mask(s, '*', NULL, '0', '.')
FROM VALUES ('abca😀'), ('Ab1'), (''), (NULL) AS t(s);
SELECT mask('a', 'xy');
SELECT n, chr(n), char(n) FROM VALUES (-1L), (0), (65), (233), (256), (321), (NULL) AS t(n);
SELECT s, luhn_check(s) FROM VALUES ('79927398713'), ('79927398710'), ('18'), (''), ('1 8'), (NULL) AS t(s);
SELECT c, encode('aé€😀', c), decode(encode('aé€😀', c), c), encode('', c), decode(x'fffe4100', c)
FROM VALUES ('utf-8'), ('UTF-16'), ('UTF-16BE'), ('utf-16le'), ('US-ASCII'), ('ISO-8859-1'), (NULL) AS t(c);
SELECT encode('a', 'no such');
SELECT s, base64(s), unbase64(base64(s)) FROM VALUES ('é'), (''), (NULL), (repeat('x', 57)), (repeat('x', 58)), (repeat('x', 130)) AS t(s);
SELECT s, unbase64(s) FROM VALUES ('QUI'), ('QUI='), ('Q U\nI='), ('QQ=='), ('?QQ'), ('') AS t(s);
SELECT unbase64('Q');
SELECT s, try_to_binary(s), try_to_binary(s, 'BASE64'), to_binary(s, 'utf-8'), try_to_binary(s, 'other'), to_binary(s, NULL)
FROM VALUES ('0aF'), ('QQ=='), ('QQ='), ('Q Q'), ('QQ= ='), ('beef'), ('é'), (''), (NULL) AS t(s);
SELECT to_binary('xyz');
SELECT to_binary('00', 'octal');
SELECT n, decode(n, 1, 'one', NULL, 'none', 'many'), decode(n, 2.0, 20), decode(n, 1, 1, 2, 2.5) FROM VALUES (1), (2), (NULL) AS t(n);
SELECT u, parse_url(u, 'PROTOCOL'), parse_url(u, 'AUTHORITY'), parse_url(u, 'USERINFO'), parse_url(u, 'HOST'), parse_url(u, 'PATH'), parse_url(u, 'QUERY'),
  parse_url(u, 'FILE'), parse_url(u, 'REF'), parse_url(u, 'QUERY', 'b'), parse_url(u, 'HOST', 'b'), parse_url(u, 'host')
FROM VALUES ('https://ann:pw@Shop.example:8443/a/%20b?ab=1&b=x%20y&b=2#top'), ('http://example.org'), ('http://example.org?#'), ('example.org/a?b='), ('//h/p'),
  ('http://under_score.example/'), ('http://h/a b'), ('mailto:ann@example.org#x'), ('http://[::1]:1/é'), ('http://192.0.2.7:x/'), ('http://192.0.2.7/'), ('file:///tmp/x'),
  ('http://'), ('http:'), ('http://h/%zz'), ('http://h/[1]'), ('http://h/?a[]=1'), ('a#b#c'), (':x'), ('http://-h.example/'), ('http://a@b@c/'), (''), (NULL) AS t(u);
SELECT s, url_encode(s), url_decode(url_encode(s)) FROM VALUES ('a b+c&d=é😀'), ('~!*()\'-_.'), (''), (NULL) AS t(s);
SELECT url_decode('a+%41%ff%c3%a9');
SELECT url_decode('100%');
SELECT b, md5(b), sha1(b), sha(b), sha2(b, 256), sha2(b, 0), sha2(b, 224), sha2(b, 384), sha2(b, 512), sha2(b, 7), crc32(b) FROM VALUES ('é'), (''), (NULL) AS t(b);
SELECT md5(1);
SELECT s, hash(s), xxhash64(s), hash(s, s), xxhash64(CAST(s AS BINARY), 1)
FROM VALUES (''), ('é'), ('four'), ('thirteen char'), (repeat('é0', 30)), (repeat('x', 32)), (NULL) AS t(s);
SELECT hash(true, 1Y, -2S, 3, -4L), hash(1.5F, -0.0D, double('NaN'), float('NaN')), hash(-1.50, 123456789012345678901.5), hash(DATE '2024-03-01', TIMESTAMP '2024-03-01 01:02:03'),
  hash(array(1, NULL), struct('a', 2)), hash(INTERVAL 3 MONTH, INTERVAL 1 SECOND), hash(NULL);
SELECT xxhash64(true, 1Y, -2S, 3, -4L), xxhash64(1.5F, -0.0D, double('NaN')), xxhash64(-1.50, -123456789012345678901.5), xxhash64(DATE '2024-03-01', array(1, NULL)), xxhash64(NULL);
SELECT hash(map(1, 2));
SELECT typeof(1), typeof(NULL), typeof(1.50), typeof(array(map('a', 1L))), typeof(struct(1 AS a)), typeof(INTERVAL 1 DAY), length(uuid()), uuid() = uuid();
SELECT count(DISTINCT u) FROM (SELECT uuid() AS u FROM range(10));
SELECT n, assert_true(n > 0), if(n > 5, raise_error('large'), n) FROM VALUES (1), (2) AS t(n);
SELECT assert_true(n > 1, 'small') FROM VALUES (1), (2) AS t(n);
SELECT assert_true(NULL);
SELECT raise_error('stop');
