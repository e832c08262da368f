-- Reading
select s, from_csv(s, 'a int, b string, c double') from values ('1,x,2.5'), (' 1, x , 2.5 '), ('1'), ('1,x,2,9'), (''), (null), (',,'), ('1,"",x'), ('+1,"a,b",1e3'), ('1.0,\\,NaN'), ('#1,a,Inf'), ('2147483648,a\nb,-Inf'), ('1,a\r\nb,1d'), ('"1",null,Infinity'), ('1,"a\r\nb",inf'), ('1,a,0x1p1'), (' '), ('1,a\rb,nan'), ('\n1,a,.5'), ('1,a,5\n') t(s);
select s, from_csv(s, 'a boolean, b decimal(5,2), c date, d timestamp, e timestamp_ntz, f tinyint, g float, h bigint') from values ('TRUE,1.005,2024-1-2,2024-01-02 03:04:05,2024-01-02T03:04:05,127,0.1,-5'), ('t,"1,000",2024-01-02 10:00,2024-01-02T03:04:05+01:00,2024-01-02T03:04:05Z,128,1e50,5L'), (' true, 1,2024,2024-01-02,2024-01-02,-0,x,9223372036854775808'), ('false,1e2, 2024-01-02 ,1700000000,x,,,'), ('false,1234,20240102,2024-01-02T03:04:05GMT+01:00,,,,'), (',.5,02/01/2024,2024-02-30,,,,') t(s);
select from_csv('26/08/2015;NA; x ;26/08/2015 10', 'a date, b string, c string, d timestamp', map('sep', ';', 'dateFormat', 'dd/MM/yyyy', 'timestampFormat', 'dd/MM/yyyy HH', 'nullValue', 'NA', 'ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true'));
select from_csv(',"",NA,"NA"', 'a string, b string, c string, d string', map('nullValue', 'NA')), from_csv('a||b|c', 'a string, b string', map('delimiter', '||')), from_csv('a\tb', 'a string, b string', map('sep', '\\t')), from_csv('2024-01-02', 'a date', map('dateFormat', 'dd/MM/yyyy'));
select from_csv(s, 'a int, _corrupt_record string, b int') from values ('1,2'), ('x,2'), ('1'), ('1,2,3'), ('') t(s);
select from_csv('1', 'a int, b int', map('mode', 'FAILFAST'));
select from_csv('1', 'a array<int>');
select from_csv('1', 'int');
select from_csv('1', 'a binary');
select from_csv(1, 'struct<a:int>'), from_csv('1,abc', schema_of_csv('1,abc'));
select from_csv(s, 'a string, b string') from values ('"a\\"b","c\\\\"'), ('"a\\b" ,c"d'), (' "a",b') t(s);
select from_csv('"a""b",c', 'a string, b string', map('escape', '"')), from_csv('1,abc', schema_of_csv('1,abc')), from_csv('20240102', 'a timestamp');

-- Writing
select to_csv(struct(1, 'a', null, '', ' x ', 1.50, 1e10, float(0.1), true, date'2024-01-02', timestamp'2024-01-02 03:04:05.678912', timestamp_ntz'2024-01-02 03:04:05', 0.00000001, double('nan'), 5L));
select to_csv(struct(null)), to_csv(struct(string(null))), to_csv(struct('')), to_csv(struct(string(null), string(null))), to_csv(struct('#a', '#b')), to_csv(struct('a\nb', 'a\rb', 'a\tb', 'a\r\nb')), to_csv(if(true, null, struct(1)));
select to_csv(struct(1, string(null), 'a;b', 'c,d', date'2024-01-02', ''), map('sep', ';', 'nullValue', 'NA', 'dateFormat', 'dd/MM/yyyy')), to_csv(struct(1, string(null), 'a', ''), map('quoteAll', 'true')), to_csv(struct(' a ', ' '), map('ignoreLeadingWhiteSpace', 'false', 'ignoreTrailingWhiteSpace', 'false')), to_csv(struct(1, string(null)), map('quoteAll', 'true', 'nullValue', 'NA')), to_csv(struct(1, string(null)), map('nullValue', ' a,b '));
select to_csv(1);
select to_csv(struct(s, s)), to_csv(struct(s), map('escape', '"')) from values ('a"b'), ('a\\b'), ('a\\,b'), (' ') t(s);

-- Inferring
select schema_of_csv('1,abc,1.5,3000000000,99999999999999999999,true,2024-01-02,2024-01-02 03:04:05,,1e3,NaN, 1,1d,2024-01,10:30,"1,000",Inf,-0,2024-1-2,2024-01-02T03:04:05Z,1.0E1,1.,2024-02-30,1e40,123456789012345678901234567890123456789012,TRUE,2024-01-02 x');
select schema_of_csv('');
select schema_of_csv('a;1', map('sep', ';')), schema_of_csv('02/01/2024,2024-01-02', map('dateFormat', 'dd/MM/yyyy')), schema_of_csv('NA,1', map('nullValue', 'NA'));
