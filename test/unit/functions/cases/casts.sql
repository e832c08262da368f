SELECT s, cast(s AS tinyint), cast(s AS int), cast(s AS bigint), try_cast(s AS int), cast(s AS boolean)
FROM VALUES ('0'), ('1'), (' -42\t'), ('+7'), ('128'), ('3.99'), ('-.5'), ('4.'), ('1e3'), ('1 2'), ('1,000'), (''), ('-'), ('0x1F'), ('007'),
  ('2147483648'), ('-9223372036854775808'), ('9223372036854775808'), ('Yes'), ('F'), ('on'), (NULL) t(s);
SELECT s, cast(s AS double), cast(s AS float), cast(s AS decimal(6, 2)), try_cast(s AS double)
FROM VALUES ('1.005'), ('-1.005'), ('9999.994'), ('9999.995'), (' 2e3 '), ('1E-3'), ('.5'), ('5.'), ('2.5f'), ('3D'), ('-0'), ('NaN'), ('nan'),
  ('-Infinity'), ('+inf'), ('1e999'), ('1e-999'), ('0x1.8p1'), ('1_0'), ('e'), ('.'), ('') t(s);
SELECT cast(i AS tinyint), cast(i AS smallint), cast(i AS int), try_cast(i AS int), cast(i AS float), cast(i AS double),
  cast(i AS decimal(5, 1)), cast(i AS boolean), cast(i AS string), cast(i AS binary)
FROM VALUES (0L), (-128L), (200L), (9999L), (10000L), (-2147483649L), (9007199254740993L), (-9223372036854775808L), (NULL) t(i);
SELECT cast(x AS tinyint), cast(x AS int), cast(x AS bigint), try_cast(x AS int), try_cast(x AS bigint), cast(x AS float),
  cast(x AS decimal(10, 2)), cast(x AS boolean), cast(x AS string)
FROM VALUES (2.9D), (-2.9D), (0.285D), (1.005D), (300.5D), (0D), (-0.0D), (0.001D), (0.00099D), (9999999D), (1e7), (2147483647.9D), (3e9), (-1e19),
  (1e300), (4.9e-324), (double('nan')), (double('-inf')), (NULL) t(x);
SELECT cast(x AS string), cast(x AS double), cast(x AS decimal(20, 10)), cast(x AS int)
FROM VALUES (19.83F), (0.1F), (1.0E-4F), (1.25E10F), (100F), (2147483647F), (float('nan')) t(x);
SELECT cast(d AS int), cast(d AS tinyint), try_cast(d AS tinyint), cast(d AS bigint), cast(d AS double), cast(d AS float),
  cast(d AS decimal(4, 1)), cast(d AS decimal(38, 20)), cast(d AS string), cast(d AS boolean)
FROM VALUES (0.00000000), (0.00000012), (0.1), (-0.95), (127.99), (999.95), (-3000000000.5), (123456789012345678901.12345678) t(d);
SELECT cast(d AS string), cast(d AS int), cast(d AS double) FROM VALUES (.25), (-.05) t(d);
SELECT cast(b AS int), cast(b AS double), cast(b AS decimal(3, 1)), cast(b AS string), cast(b AS timestamp) FROM VALUES (true), (false), (NULL) t(b);

SELECT s, cast(s AS date), cast(s AS timestamp), cast(s AS timestamp_ntz)
FROM VALUES ('2024'), ('2024-2'), ('2024-2-9'), (' 2024-02-29 '), ('2023-02-29'), ('2024-13-01'), ('24-01-01'), ('20240101'), ('2024/01/01'),
  ('2024-01-01T'), ('2024-01-01 x'), ('2024-01-01 7'), ('2024-01-01 7:8'), ('2024-01-01T07:08:09'), ('2024-01-01 24:00:00'),
  ('2024-01-01 07:08:60'), ('2024-01-01 07:08:09.'), ('2024-01-01 07:08:09.123456789'), ('2024-01-01 07:08:09Z'),
  ('2024-01-01 07:08:09.5+05:30'), ('2024-01-01 07:08:09 -8'), ('2024-01-01 07:08:09+0100'), ('2024-01-01 07:08+01:00'),
  ('2024-07-01 07:08:09 Europe/Oslo'), ('2024-07-01 07:08:09 PST'), ('2024-07-01 07:08:09 GMT+2'), ('2024-07-01 07:08:09 Mars'),
  ('2024-03-31 02:30:00 Europe/Oslo'), ('2024-10-27 02:30:00 Europe/Oslo'), ('0000-01-01'), ('0001-01-01 00:00:00'), ('-0044-03-15'),
  ('+12345-06-07'), ('1582-10-10'), (''), (NULL) t(s);
SELECT cast('epoch' AS date), cast('Epoch' AS timestamp), cast('tomorrow' AS date) - current_date(), date'yesterday' < date'today';
SELECT cast(ts AS string), cast(ts AS date), cast(ts AS bigint), cast(ts AS double), cast(ts AS decimal(20, 3)), cast(ts AS boolean),
  cast(cast(ts AS date) AS string), cast(cast(ts AS date) AS timestamp)
FROM VALUES (timestamp'2024-06-01 10:20:30'), (timestamp'2020-10-10 00:00:00.120'), (timestamp'1969-12-31 23:59:59.999999'),
  (timestamp'1970-01-01 00:00:00'), (timestamp'0099-01-01 00:00:00'), (timestamp'-0001-01-01 00:00:00'), (timestamp'+10000-01-01 00:00:00') t(ts);
SELECT cast(i AS timestamp), cast(d AS timestamp), cast(x AS timestamp)
FROM VALUES (86400, 1.2345678, 1.5D), (-1, -1.2345678, double('nan')) t(i, d, x);
SELECT cast(d AS int), cast(d AS boolean) FROM VALUES (date'2024-01-01') t(d);
SELECT cast(1 AS date);
SELECT cast(x'01' AS int);
SELECT cast(1.5 AS binary);
SELECT cast(array(1) AS int);

SELECT cast(s AS binary), cast(cast(s AS binary) AS string) FROM VALUES ('naïve'), (''), ('a\\x41') t(s);
SELECT cast(a AS string), cast(a AS array<int>), cast(a AS array<date>), try_cast(a AS array<double>)
FROM VALUES (array('1', NULL, 'x', '2024-01-01')), (array()), (NULL) t(a);
SELECT cast(m AS string), cast(m AS map<string, int>), cast(s AS string), cast(s AS struct<p: double, q: array<string>>)
FROM VALUES (map(1, 2.5, 3, NULL), named_struct('a', 1, 'b', array(1e10, NULL))), (NULL, NULL) t(m, s);
SELECT cast(NULL AS array<int>), cast(array(NULL) AS array<date>), cast(array() AS array<string>), cast(map() AS map<int, int>);

SELECT interval 2 years 3 months, interval '-3' month, interval 1 week 2 hours, interval 1.25 seconds, interval 5 milliseconds,
  interval '2 days -3 minutes', interval '3-11' year to month, interval -'1 2' day to hour, interval '100:59' hour to minute,
  interval '-5:06.789' minute to second, interval '+4 05:06' day to minute;
SELECT interval 1 month 1 day;
SELECT interval '1-12' year to month;
SELECT interval 1.5 days;
SELECT cast(y AS int), cast(y AS interval year), cast(y AS string), cast(d AS bigint), cast(d AS decimal(12, 2)), cast(d AS interval hour)
FROM VALUES (interval '2-7' year to month, interval '1 02:03:04.565' day to second),
  (interval '-2-7' year to month, interval '-0 00:59:59.999' day to second) t(y, d);
SELECT cast(i AS interval year), cast(i AS interval day to minute), cast(d AS interval second), cast(d AS interval day), cast(d AS interval year)
FROM VALUES (3, 1.55), (-90, -0.04) t(i, d);
SELECT cast(s AS interval day to hour) FROM VALUES ('3 04'), ('-3 4'), ('interval -\'3 04\' day to hour') t(s);
SELECT try_cast(s AS interval year to month) FROM VALUES ('1-2'), ('1'), ('one') t(s);
SELECT cast(s AS interval day) FROM VALUES ('soon') t(s);
SELECT cast(x AS string), cast(x AS decimal(38, 0)) FROM VALUES (1234567890123456789D), (-98765432109876543D), (9007199254740992D) t(x);
SELECT try_cast('epoch' AS date), cast(timestamp'2985-03-05 14:12:54.878977' AS double);

-- A decimal, unlike other numbers, can be written in the digits of any script
select cast(s as decimal(5, 2)) a, cast(s as int) b, cast(s as double) c from values ('١٠.٩'), ('１２'), ('一') t(s);
