SELECT n, format_string('%d|%5d|%-5d|%05d|%,d|%+d|% d|%(,08d|%x|%#X|%#o|%08x|%s', n, n, n, n, n, n, n, n, n, n, n, n, n) FROM VALUES (0), (42), (-1234567), (NULL) AS t(n);
SELECT x, format_string('%f|%.2f|%.0f|%#.0f|%10.1f|%-9.1f|%010.2f|%,.1f|%(.1f|%e|%.0E|%g|%.3g|%s', x, x, x, x, x, x, x, x, x, x, x, x, x, x)
FROM VALUES (0D), (-0D), (1.005D), (2.5D), (-1234567.891D), (9.9999996D), (0.00004321D), (1e21D), (double('NaN')), (double('-Infinity')), (NULL) AS t(x);
SELECT format_string('%s|%6s|%-6s|%.2s|%S|%b|%B|%c|%%|%n|%2$s|%<s', 'a', 'b', 'c', 'whale', 'é', NULL, true, 233), printf('%.9f %s %x %x', 0.1F, 0.1F, -1Y, -1L),
  format_string('%s %s %s', 1.50, DATE '1970-01-11', true), format_string(NULL, 1), format_string('plain', 1), format_string('');
SELECT format_string('%d', 'a');
SELECT format_string('%d', 1.5D);
SELECT format_string('%f', 1);
SELECT format_string('%.2f', 1.5);
SELECT format_string('%s %s', 1);
SELECT format_string('100%');
SELECT format_string('%0$s', 1);
SELECT format_string('%05s', 1);
SELECT x, d, format_number(x, d), format_number(CAST(x AS DECIMAL(20, 4)), d), format_number(CAST(x AS FLOAT), d), format_number(CAST(x AS BIGINT), d)
FROM VALUES (0D), (0.125D), (2.675D), (-0.004D), (1234567.5D), (999.9996D), (NULL) AS a(x), VALUES (-1), (0), (2), (3), (NULL) AS b(d);
SELECT format_number(double('NaN'), 2), format_number(double('-Infinity'), 2), format_number(1e20D, 1), format_number(9223372036854775807L, 0), format_number(NULL, 1);
SELECT x, p, format_number(x, p)
FROM VALUES (0D), (0.5D), (-1234.567D), (12D) AS a(x),
  VALUES (''), ('#'), ('#.##'), ('.##'), ('#.00'), ('000.'), ('#,##0.0#'), ('#,####'), ('$#,##0.00'), ('0.0%'), ('0;(0)'), ("0 'pc.'"), ('0.0 kg') AS b(p);
SELECT format_number('12', 1);
SELECT x, to_char(x, '999'), to_char(x, '0999'), to_char(x, '9,999.99'), to_char(x, '0G000D00'), to_char(x, 'S9999.9'), to_char(x, '9999.99S'), to_char(x, 'MI9999.99'),
  to_char(x, '9999.99MI'), to_char(x, '9999.99PR'), to_char(x, 'S$9,990.00'), to_char(x, '.99'), to_char(x, '99.mi'), to_char(x, '99.PR'), to_char(x, 'S999PR'), to_varchar(x, 's99')
FROM VALUES (0), (7), (-7), (0.5), (-0.25), (1234.5), (-1234.56), (0.125), (98765), (NULL) AS t(x);
SELECT to_char(12, '999'), to_char(1.5D, '9.9'), to_char(1.5F, '9.9'), to_char('2.5', '9.9'), to_char(1, NULL);
SELECT to_char(1, 'yyyy');
SELECT to_char(DATE '2024-03-01', '9');
SELECT s, try_to_number(s, '9.99'), try_to_number(s, '000'), try_to_number(s, '9,999.99'), try_to_number(s, '0,000'), try_to_number(s, 'S999'), try_to_number(s, '999MI'),
  try_to_number(s, '999PR'), try_to_number(s, '$99.9'), try_to_number(s, '9.99'), try_to_number(s, '99.'), try_to_number(s, 'MI9S')
FROM VALUES ('7'), ('007'), (' 7 '), ('1234'), ('1,234'), ('1,234.5'), ('12,34'), ('1.'), ('.25'), ('1.255'), ('-7'), ('+7'), ('7-'), ('-7-'), ('<7>'), ('<7'), ('$7.5'), ('7x'), (NULL) AS t(s);
SELECT to_number('$1,250.50', '$9,999.99'), to_number('1', NULL);
SELECT to_number('abc', '999');
SELECT to_number('1', '9,,9');
SELECT to_number('1', f) FROM VALUES ('9') AS t(f);
