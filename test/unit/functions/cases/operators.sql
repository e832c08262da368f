-- Integers keep the wider type, and / gives a double.
SELECT a + b, a - b, a * b, a / b, a % b, a div b, pmod(a, b), mod(a, b), -a, +a
FROM VALUES (17, 5), (-17, 5), (17, -5), (-17, -5), (0, 3), (4, 0), (NULL, 1), (1, NULL), (9, -1) t(a, b);
SELECT a + b, a * c, b - c, a % a, a / a, a div b, c + 1F, c + 1D, a + 1.5F, pmod(a, b)
FROM VALUES (3Y, 200S, 5000000000L), (-7Y, -9S, -1L) t(a, b, c);
SELECT a % b, pmod(a, b) FROM VALUES (-2147483648, -1), (-2147483648, 2147483647), (2147483647, -2147483648) t(a, b);
SELECT a % b FROM VALUES (-9223372036854775808L, -1L), (9223372036854775807L, 10L) t(a, b);
SELECT a + b, a * b, a / b, a % b, pmod(a, b), -a
FROM VALUES (7.5D, 2D), (-7.5D, 2D), (1D, 0D), (1D, -0.0D), (0D, 5D), (double('nan'), 1D), (double('inf'), 2D),
  (2D, double('inf')), (1e308, 1e308), (NULL, 1D) t(a, b);
SELECT a + b, a * b, a / b, a % b, pmod(a, b), a * 1.5 FROM VALUES (0.1F, 0.7F), (-3.3F, 1.1F), (3e38F, 3e38F), (1F, 0F) t(a, b);

-- Text in arithmetic is a double.
SELECT s + 1, 2 * s, s / 4, s % 2, -s, s + s, s + 0.5 FROM VALUES ('6'), (' 2.5 '), ('1e2'), ('six'), (''), (NULL) t(s);
SELECT NULL + 1, NULL * 1.5, NULL + NULL, NULL / 2, NULL div 2, -NULL, 1L % NULL, NULL / 2.5;
SELECT true + 1;
SELECT 2.5D div 2;
SELECT array(1) + 1;

-- Decimals have Spark's precision and scale.
SELECT a + b, a - b, a * b, a / b, a % b, a div b, pmod(a, b), -a
FROM VALUES (1234.56, 0.007), (-1234.56, 7.125), (0.01, -3.000), (9999.99, 9.999), (5.00, 0.000), (NULL, 1.000) t(a, b);
SELECT d + i, d * i, d / i, i / d, d % i, d + 100, d * 7, d / 3, 1 / d, d * 2L, d + l, l / d, d * 3Y, d + 1D, d * 1F
FROM VALUES (19.99, 3, 9000000000000L), (-0.05, -2147483648, -1L), (0.00, 0, 0L) t(d, i, l);
SELECT a + b, a - b, a * b, a / b, a % b
FROM (SELECT cast(x AS decimal(38, 18)) a, cast(y AS decimal(38, 18)) b
  FROM VALUES ('12345678901.123456789012345678', '0.000000333333333335'), ('-2', '3'), ('0.0000005', '1') t(x, y));
SELECT a * a, a + a, a * b, a / b, b / a, a * a * b
FROM (SELECT cast(x AS decimal(18, 4)) a, cast(y AS decimal(9, 0)) b
  FROM VALUES ('99999999999.9999', '999999'), ('-0.0001', '-7') t(x, y));
SELECT a + a, a * a, a - 0.5 FROM VALUES (999999999999999999BD), (-999999999999999999BD) t(a);
SELECT a / b FROM VALUES (1.0, 16000000.0), (1.0, 3.0), (2.0, 3.0), (-2.0, 3.0), (-0.1, 20000000000.0), (0.1, 20000000000.0) t(a, b);

SELECT try_add(a, b), try_subtract(a, b), try_multiply(a, b), try_divide(a, b)
FROM VALUES (2147483647, 1), (-2147483648, 1), (65536, 65536), (6, 0), (NULL, 2) t(a, b);
SELECT try_add(a, a), try_multiply(a, 2), try_add(b, b), try_multiply(b, b), try_divide(b, 0.01), try_add(c, 1)
FROM VALUES (9223372036854775807L, 99999999999999999999999999999999999999BD, '4'), (1L, 2BD, 'x') t(a, b, c);
SELECT try_add(d, 3), try_add(d, i), try_divide(i, n), try_multiply(i, n), try_subtract(i, i)
FROM VALUES (date'2023-01-31', interval 1 month, 0), (date'2023-01-31', interval 13 month, 2147483647) t(d, i, n);

-- Comparisons
SELECT a = b, a <=> b, a != b, a < b, a <= b, a > b, a >= b, equal_null(a, b)
FROM VALUES (1D, 2D), (0D, -0.0D), (double('nan'), double('nan')), (double('nan'), double('inf')), (NULL, 1D), (NULL, NULL) t(a, b);
SELECT i = s, i < s, d = s, f = s, s > 9 FROM VALUES (3, 3.5, 3.5F, '3.5'), (10, 1.0, 1F, ' 10'), (1, 1.0, 1F, 'x') t(i, d, f, s);
SELECT f = 0.1, f = 0.1F, f = 0.5, f > 0.1D, f = 16777217 FROM VALUES (0.1F), (0.5F), (16777216F) t(f);
SELECT i = 2.0, i > 1.5, i < 99999999999, i <= -0.1, l = 9007199254740993D FROM VALUES (2, 9007199254740992L), (-1, 0L) t(i, l);
SELECT b = 1, b = 0, b = 2.0, b <=> 1L, b = 'yes', b < true FROM VALUES (true), (false), (NULL) t(b);
SELECT d = '2024-3-5', d < '2024-03', d = ts, d < ts, ts > '2024-03-05', ts = 'never', d = '2024-03-05 23:00'
FROM VALUES (date'2024-03-05', timestamp'2024-03-05 00:00:00'), (date'2024-02-29', timestamp'2024-03-05 00:00:00.000001') t(d, ts);
SELECT a < b, a = b FROM VALUES ('a', 'B'), ('é', 'z'), ('', ' '), ('😀', '\uFFFD') t(a, b);
SELECT a = b, a < b, a >= b, a <=> b
FROM VALUES (array(1, NULL), array(1, NULL)), (array(1, NULL), array(1, 0)), (array(1), array(1, NULL)), (array(), NULL) t(a, b);
SELECT struct(a, b) = struct(a, b), named_struct('x', a, 'y', b) < named_struct('x', 1, 'y', 'm')
FROM VALUES (1, 'a'), (1, NULL), (NULL, 'z'), (2, 'a') t(a, b);
SELECT interval 1 day = interval 24 hour, interval 1 year > interval 11 month, x'01ff' > x'01', x'61' = 'a';
SELECT 1 = date'2024-01-01';
SELECT map(1, 2) = map(1, 2);
SELECT true > 0;

SELECT i IN (1, 2), i IN (1, NULL), i NOT IN (2, NULL), i IN (1.0, 2.5), i IN ('1', '3'), i IN ('01'), i IN (i + 1, 3L)
FROM VALUES (1), (3), (NULL) t(i);
SELECT d IN ('2024-01-05'), d IN ('2024-1-5'), d IN (timestamp'2024-01-05 00:00:00') FROM VALUES (date'2024-01-05'), (NULL) t(d);
SELECT (a, b) IN ((1, 'x'), (2, 'y')), array(a) IN (array(1), array(NULL)) FROM VALUES (1, 'x'), (1, 'y'), (NULL, 'x') t(a, b);
SELECT 1 IN (true);

SELECT a AND b, a OR b, NOT a, isnull(a), isnotnull(b)
FROM VALUES (true), (false), (NULL) x(a), VALUES (true), (false), (NULL) y(b) ORDER BY a, b;
SELECT 1 AND true;

-- Bits
SELECT a & b, a | b, a ^ b, ~a, bit_count(a), bit_count(b), bit_get(b, 62), getbit(a, 0)
FROM VALUES (12Y, 10L), (-1Y, -9223372036854775808L), (NULL, 1L) t(a, b);
SELECT shiftleft(i, n), shiftright(i, n), shiftrightunsigned(i, n), shiftleft(l, n), shiftright(l, n), shiftrightunsigned(l, n)
FROM VALUES (5, 5L, 1), (-5, -5L, 1), (1, 1L, 31), (-1, -1L, 32), (-8, -8L, -1), (3, 3L, 65), (1, 1L, NULL) t(i, l, n);
SELECT bit_count(true), shiftleft('3', 2), shiftleft(1Y, 9);
SELECT bit_get(i, 32) FROM VALUES (1) t(i);
SELECT 1.5 & 1;

-- Dates and intervals
SELECT d + 1, 30 + d, d - 366, d + interval 1 month, d - interval 1 year, d + interval 2 days, d + interval 36 hours,
  d - date'2000-01-01', interval 3 month + d, d + make_interval(0, 1, 0, 1, 25), d - make_interval(0, 0, 0, 0, 1)
FROM VALUES (date'2024-01-31'), (date'2024-02-29'), (date'1969-12-31'), (NULL) t(d);
SELECT ts + interval 1 month, ts - interval '1 02:03:04.5' day to second, ts - timestamp'2024-01-01 00:00:00',
  ts - date'2024-01-01', date'2024-01-01' - ts, ts - make_interval(0, 1, 0, 1, 1), cast(ts AS timestamp_ntz) + interval 1 hour
FROM VALUES (timestamp'2024-03-31 23:59:59.999999'), (timestamp'1901-01-01 00:00:00'), (NULL) t(ts);
SELECT s + interval 90 minutes, s - interval 1 day, s - date'2024-01-01' FROM VALUES ('2024-05-06'), ('2024-05-06 07:08:09.5'), ('x') t(s);
SELECT date'2024-01-01' + NULL, date'2024-01-01' - NULL, NULL - date'2024-01-01', timestamp'2024-01-01' - NULL,
  NULL + interval 1 day, interval 1 month * NULL;
SELECT i * 3, 2.5 * i, i * 0.5D, i / 2, i / 0.3, i / 4D, -i, abs(i), i + interval 1 year, i div interval 2 month, i * '2'
FROM VALUES (interval 7 month), (interval -5 month), (NULL) t(i);
SELECT i * 3, i * 0.0000005, i / 7, i / 1.5D, -i, i - interval 1 second, i div interval 5 hour, sign(i)
FROM VALUES (interval '1 01' day to hour), (interval '-0 03' day to hour) t(i);
SELECT cast(i * 1.5 AS string), cast(i / 4 AS string), cast(i + i AS string), cast(-i AS string)
FROM (SELECT make_interval(1, n, 0, 3, 4) i FROM VALUES (1), (-14) t(n));
SELECT interval 1 day / n FROM VALUES (0) t(n);
SELECT interval 1 day + interval 1 month;
SELECT date'2024-01-01' + 1L;
SELECT timestamp'2024-01-01' + 1;
