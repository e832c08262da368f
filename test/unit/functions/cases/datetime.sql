SELECT year(d), quarter(d), month(d), weekofyear(d), day(d), dayofmonth(d), dayofyear(d), dayofweek(d), weekday(d), last_day(d),
  extract(yearofweek FROM d), extract(dow_iso FROM d), unix_date(d), hour(d)
FROM VALUES (date'2024-02-29'), (date'2021-01-03'), (date'2024-12-30'), (date'1969-12-31'), (date'0001-01-01'), (date'-0004-02-10'), (NULL) t(d);
SELECT hour(ts), minute(ts), second(ts), extract(second FROM ts), date_part('MIN', ts), datepart('doy', ts), year(ts),
  unix_seconds(ts), unix_millis(ts), unix_micros(ts), unix_timestamp(ts)
FROM VALUES (timestamp'2024-07-08 21:43:59.987654'), (timestamp'1969-12-31 23:59:58.9995'), (NULL) t(ts);
SELECT year(s), hour(s), dayofweek(s), last_day(s) FROM VALUES ('2024-07-08 21:43:59'), ('2024'), ('soon') t(s);
SELECT extract(year FROM y), extract(month FROM y), extract(day FROM d), extract(hour FROM d), extract(minute FROM d), extract(second FROM d)
FROM VALUES (interval '3-7' year to month, interval '9 08:07:06.5' day to second),
  (interval '-3-7' year to month, interval '-9 08:07:06.5' day to second) t(y, d);
SELECT extract(year FROM i), extract(month FROM i), extract(day FROM i), extract(hour FROM i), extract(minute FROM i), extract(second FROM i)
FROM (SELECT make_interval(n, 14, 1, 2, 50 * n, 61, 7.25) i FROM VALUES (1), (-3) t(n));
SELECT extract(century FROM date'2024-01-01');
SELECT extract(day FROM interval 1 year);
SELECT year(2024);

SELECT date_add(d, n), date_sub(d, n), dateadd(d, 1Y), date_add(d, '2'), add_months(d, n), datediff(d, '2024-01-01'), next_day(d, 'Thu'),
  next_day(d, 'SUNDAY'), next_day(d, 'x'), date_from_unix_date(n)
FROM VALUES (date'2024-01-31', 1), (date'2024-02-29', 12), (date'2023-02-28', -2), (date'1969-12-25', 0), (NULL, NULL) t(d, n);
SELECT date_add(date'2024-01-01', 1.5);
SELECT months_between(a, b), months_between(b, a, false), timestampdiff(MONTH, b, a), timestampdiff(MONTH, a, b), timestampdiff(YEAR, b, a),
  timestampdiff(QUARTER, b, a), timestampdiff(WEEK, b, a), timestampdiff(DAY, a, b), timestampdiff(MILLISECOND, b, a), datediff(HOUR, b, a)
FROM VALUES (timestamp'2024-02-29 00:00:00', timestamp'2024-01-31 12:00:00'), (timestamp'2025-03-15 09:59:59', timestamp'2024-03-15 10:00:00'),
  (timestamp'2025-03-15 10:00:00', timestamp'2024-03-15 10:00:00'), (timestamp'2024-05-02 01:02:03.5', timestamp'1965-11-20 22:00:00'),
  (timestamp'2024-05-20 00:00:00', timestamp'2024-05-02 00:00:00'), (NULL, timestamp'2024-01-01 00:00:00') t(a, b);
SELECT timestampadd(YEAR, n, ts), timestampadd(QUARTER, n, ts), timestampadd(WEEK, n, ts), timestampadd(MINUTE, n, ts),
  timestampadd(MICROSECOND, n, ts), dateadd(DAY, n, date'2024-01-01')
FROM VALUES (1, timestamp'2024-02-29 12:00:00'), (-3, timestamp'2023-11-30 00:00:00'), (NULL, NULL) t(n, ts);

SELECT u, date_trunc(u, timestamp'2024-08-15 13:14:15.678912'), date_trunc(u, timestamp'1959-08-16 13:14:15.678912'), trunc(date'2024-08-15', u)
FROM VALUES ('YYYY'), ('quarter'), ('MM'), ('week'), ('dd'), ('Hour'), ('minute'), ('second'), ('millisecond'), ('microsecond'), ('decade'), (NULL) t(u);
SELECT date_trunc('month', d), trunc(d, 'week'), trunc(d, 'day'), date_trunc(NULL, d) FROM VALUES (date'2024-09-01'), (NULL) t(d);

SELECT make_date(y, m, d), make_timestamp(y, m, d, 23, 59, s), make_timestamp(y, m, d, 1, 2, s, 'Asia/Kolkata'), make_timestamp_ntz(y, m, d, 24, 0, 0)
FROM VALUES (2024, 2, 29, 1.5), (2023, 2, 29, 0), (2024, 12, 31, 60), (2024, 1, 1, 60.5), (-5, 1, 1, 0), (2024, 0, 1, 0), (NULL, 1, 1, 0) t(y, m, d, s);
SELECT make_ym_interval(), make_ym_interval(n), make_ym_interval(n, -14), make_dt_interval(), make_dt_interval(n, 25, -1, 0.000001),
  cast(make_interval() AS string), cast(make_interval(n, 1, 1, 1, 1, 1, 1.5) AS string)
FROM VALUES (2), (NULL) t(n);
SELECT timestamp_seconds(i), timestamp_millis(i), timestamp_micros(i), timestamp_seconds(d), timestamp_seconds(x), from_unixtime(i), from_unixtime(i, 'd MMM y')
FROM VALUES (1718000000L, 1.000001, 0.25D), (-1L, -1.500000, double('nan')), (NULL, NULL, NULL) t(i, d, x);
SELECT timestamp_seconds(d) FROM VALUES (0.0000001) t(d);
SELECT current_date() = to_date(now()), current_timestamp() = now(), curdate() = current_date, current_timezone(), unix_timestamp() > 1700000000,
  typeof(localtimestamp());

SELECT z, from_utc_timestamp(ts, z), to_utc_timestamp(ts, z), convert_timezone(z, ts), convert_timezone('Asia/Tokyo', z, ts)
FROM VALUES (timestamp'2024-03-10 02:30:00'), (timestamp'2024-11-03 01:30:00'), (timestamp'2024-03-10 07:00:00'), (timestamp'1850-01-01 00:00:00') a(ts),
  VALUES ('America/New_York'), ('Australia/Lord_Howe'), ('+05:45'), ('GMT-3'), ('PST'), ('EST'), ('IST'), ('UTC') b(z) ORDER BY z, ts;
SELECT from_utc_timestamp(timestamp'2024-01-01 00:00:00', z) FROM VALUES ('Atlantis/Capital') t(z);

SELECT date_format(ts, 'yyyy-MM-dd HH:mm:ss'), date_format(ts, 'y yy yyyyy G GGGG'), date_format(ts, 'y yy yyyy'), date_format(ts, 'M MM MMM MMMM LLL Q QQQ QQQQ'),
  date_format(ts, 'd D DDD E EEEE F'), date_format(ts, 'H k K h a m s S SSS SSSSSSSSS'), date_format(ts, 'VV z zzzz O X x xx xxx Z ZZZZ ZZZZZ'),
  date_format(ts, "h 'o''clock' '' [yyyy]%")
FROM VALUES (timestamp'2024-01-07 00:04:05.06'), (timestamp'1999-11-28 12:30:00'), (timestamp'0087-06-15 23:59:59.999999'),
  (timestamp'-0010-03-01 01:00:00'), (timestamp'+12024-03-01 01:00:00'), (NULL) t(ts);
SELECT date_format('2024-05-06', p) FROM VALUES ('yyyyMMdd'), (''), (NULL) t(p);
SELECT date_format(date'2024-01-01', 'YYYY');
SELECT date_format(date'2024-01-01', 'yyyy-MM-ddTHH');
SELECT s, p, to_timestamp(s, p), to_date(s, p), unix_timestamp(s, p), to_timestamp_ntz(s, p)
FROM VALUES ('5/6/2024', 'd/M/y'), ('20240506', 'yyyyMMdd'), ('240506070809', 'yyMMddHHmmss'), ('06 mAy 2024', 'dd MMM yyyy'),
  ('September 3, 1999', 'MMMM d, yyyy'), ('12:15 AM', 'hh:mm a'), ('7 pm', 'h a'), ('2024-060', 'yyyy-DDD'), ('2023-02-30', 'yyyy-MM-dd'),
  ('2024-05-06T07:08:09.12+02:00', "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"), ('2024-05-06 07 -0330', 'yyyy-MM-dd HH Z'),
  ('2024-07-06 07 Europe/Rome', 'yyyy-MM-dd HH VV'), ('2024-07-06 07 PDT', 'yyyy-MM-dd HH z'), ('2024-07-06 07 UTC', 'yyyy-MM-dd HH z'),
  ('2024-05', 'yyyy-MM[-dd]'), ('2024-05-06', 'yyyy-MM[-dd]'), ('0044 BC', 'yyyy G'), ('25:00', 'HH:mm'), ('1969-12-31 23:59:59.5', 'yyyy-MM-dd HH:mm:ss.S'),
  ('later', 'yyyy'), ('', 'yyyy'), (NULL, 'yyyy'), ('2024', NULL) t(s, p);
SELECT to_date(s, 'yyyy-MM-dd') FROM VALUES ('2024-05-06 07:08:09') t(s);
SELECT to_date(s, 'yyyy-MM-dd') FROM VALUES ('2024-5-6') t(s);
SELECT to_date('Mon', 'E');
SELECT to_date('2024-05-06 07:08:09'), to_date(20240506, 'yyyyMMdd'), to_date(timestamp'2024-05-06 07:08:09', 'dd'), to_timestamp(86400),
  to_timestamp(date'2024-05-06'), try_to_timestamp('x'), to_timestamp_ltz('2024-05-06'), to_timestamp_ntz('2024-05-06 07:08:09+02:00'),
  unix_timestamp('2024-05-06 07:08:09'), unix_timestamp('2024-05-06'), to_unix_timestamp(date'2024-05-06'), to_date(NULL);
select x, date_trunc('month', x) <=> timestamp'2024-01-15 00:00:00', date_trunc('month', x) <> timestamp'2024-01-15 00:00:00', trunc(x, 'year') >= date'2024-01-02', date_trunc('week', x) <= timestamp'2024-01-01 00:00:00' from values (timestamp'2024-01-01 10:00:00'), (timestamp'2024-02-02 00:00:00'), (null) t(x);
select x from values (date'2024-01-01'), (null) t(x) where trunc(x, 'month') <> date'2024-01-15';

-- A last day that is not whole does not count towards a month
select timestampdiff(month, a, b) x, timestampdiff(month, b, a) y, timestampdiff(year, a, b) z from values (timestamp'2024-01-31 10:00:00', timestamp'2023-02-28 11:00:00'), (timestamp'2023-01-31 10:00:00', timestamp'2023-03-01 09:00:00'), (timestamp'2020-02-29 10:00:00', timestamp'2021-03-01 09:00:00'), (timestamp'2024-01-15 10:00:00', timestamp'2024-02-15 09:59:59'), (timestamp'2024-01-15 10:00:00', timestamp'2024-02-15 10:00:00') t(a, b);
