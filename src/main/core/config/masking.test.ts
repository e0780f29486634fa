import { expect, test } from 'vitest';
import { maskPasswords, maskWithin } from './masking.ts';

test.each([
  ['mqtt://me:h@u/sh@host:1883', 'mqtt://me:***@host:1883'],
  ['http://cam/snap?user=a&password=hush&size=2', 'http://cam/snap?user=a&password=***&size=2'],
  ['GET http://mes/a?token=hush failed', 'GET http://mes/a?token=*** failed'],
  ['http://cam/a?loginuse=a&loginpas=hush&key=k', 'http://cam/a?loginuse=a&loginpas=***&key=***'],
  ['Server=db;User Id=a;Password=hu sh;Pooling=1', 'Server=db;User Id=a;Password=***;Pooling=1'],
  ['Server=db; Password = hu sh', 'Server=db; Password = ***'],
  ['Driver={SQL};PWD={hu;sh};UID=a', 'Driver={SQL};PWD=***;UID=a'],
  ['Password="hu;sh";Server=db', 'Password=***;Server=db'],
  ['host=db password=hush dbname=a', 'host=db password=*** dbname=a'],
  ['Authorization: Bearer hush', 'Authorization: Bearer ***'],
])('the password in %s is masked', (text, shown) => {
  expect(maskPasswords(text)).toBe(shown);
});

test('what only looks like a password stays', () => {
  const value = {
    texts: ['http://mes:8080/mail?to=a@b', 'bypass=1; key=2', 'The password is wrong.'],
    secret: true,
    pass: 12,
  };
  expect(maskWithin(value)).toEqual(value);
});
