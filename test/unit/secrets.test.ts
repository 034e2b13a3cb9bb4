import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { formatWithOptions } from 'node:util';
import { redactedCommand } from '../../src/common/secrets/command-line';
import { scrubText } from '../../src/common/secrets/scrub';
import { Secrecy, secrecyOfName, secretWords } from '../../src/common/secrets/secret-names';
import { containsWord, wordList } from '../../src/common/secrets/words';
import { JWT, pemLine, PRIVATE_KEY, PROVIDER_KEYS } from '../support/made-up-secrets';

const WORDS = secretWords(['pin']);
const scrub = (text, length = text.length) => scrubText(text, length, WORDS);

/** In each of these texts, the secrets are between « and ». */
const WITH_SECRETS = [
  'postgres://ann:«Zq7x»@db:5432/shop',
  'redis://:«Zq7x»@cache',
  'cannot reach "amqp://ann:«Zq@7x»@mq/a" or https://bob:«Zq/7x#»@example.com/b',
  'https://«Zq7xZq7xZq7xZq7xZq7x»@example.com/a.git',
  '/item/1?token=«Zq7x»&page=2',
  '/login?user=ann&password=«Zq%207x»&access_token=«Zq7x»',
  '/map?key=«Zq7xZq7xZq7xZq7x»&X-Amz-Signature=«Zq7xZq7xZq7xZq7x»',
  'user%5Bpassword%5D=«Zq7x»&user[pwd]=«Zq7x»',
  'Server=db;Pwd=«Zq7x»;AccountKey=«Zq7x==»;Port=1',
  'DB_PASSWORD=«Zq7x»\nSECRET_KEY_BASE="«Zq 7x»"\nPORT=80',
  "const pin = '«Zq7x»';",
  '{"user":"ann","password":"«Zq\\"7x»","pin":«1234»,"token":"«Zq7x-Zq7x»","ok":1}',
  '{"credentials": «{"a": "]}", "b": ["Zq7x"]}», "ok": 1}',
  JSON.stringify(JSON.stringify({ password: '«Zq"7x\\»', ok: 1 })),
  '[{"name":"password","value":"«Zq7x»"}]',
  'GET / HTTP/1.1\r\nCookie: «a=Zq7x; b=Zq7x»\r\nX-Api-Key: «Zq7x»\r\nHost: a',
  'Authorization: Bearer «Zq7x»\nAccept: */*',
  'curl -H "Authorization: «AWS4 Zq7x, Zq7x»" --password «Zq7x» --token «Zqxx» --port 80',
  'db:\n  password: «Zq7x and Zq7x»\n  port: 1',
  'logging in with password: «Zq7x» as ann',
  '<user>ann</user><wsse:Password>«Zq7x»</wsse:Password>',
  'Bearer «Zqxx»',
  'sent bearer «Zq7x-Zq7x» twice',
  `sent Basic «${btoa('ann:Zq7x')}» twice`,
  `«${JWT}»`,
  `the token «${JWT}». It has expired`,
  `${pemLine('BEGIN')}«${PRIVATE_KEY.slice(31, -29)}»${pemLine('END')}`,
  ...PROVIDER_KEYS.flatMap((key) => [`«${key}»`, `a "«${key}»", b\\n«${key}» %20«${key}»`]),
];

const WITHOUT_SECRETS = [
  'http://localhost:3000/@vite/client and https://ann@example.com/a:b@c and http://[::1]:80/@a',
  '["http://localhost:3000","ann@example.com"] file:///C:/a/@b git@example.com:a/b',
  'tokenCount=1234567890 maxTokens: 4096 --max-tokens 100 passwordLength=8 compass=north-2',
  'Unexpected token: ")" or token=function or {"token":"identifier"}',
  '{"password":null,"hasPassword":true,"secret":""} password= user=ann',
  'Invalid password: must be longer. Enter your password: ',
  'if (password === other || secret == 1) list.map((secret) => secret)',
  "ENOENT: open '/etc/passwd': /etc/passwd: no such file",
  'the bearer of bad news, a Bearer token, Basic authentication and basic arithmetic',
  'Bearer realm="shop"',
  'task-0123456789abcdefghijklmn sk-folding-cube-animation npm_package_dependencies_base64',
  'ASIAN highs_and_lows_of_the_year data:application/json;base64,eyJ2ZXJzaW9uIjozLCJmaWxlIjoiYSJ9',
  `${pemLine('BEGIN', 'PUBLIC')}\nZq7x\n${pemLine('END', 'PUBLIC')}`,
  "['password', 'email', 'name'] { 'cookie-parser': '1.4.6' } Map<string, Secret> a</b>",
  'PWD=/home/ann OLDPWD=/home --no-password file --password --verbose ?key=name&code=404',
];

describe('secrets inside a text', () => {
  const plain = (marked) => marked.replace(/[«»]/g, '');

  it('are hidden, and the rest stays', () => {
    const expected = WITH_SECRETS.map((text) => text.replace(/«[^»]*»/g, '<redacted>'));
    assert.deepEqual(
      WITH_SECRETS.map((text) => scrub(plain(text))),
      expected,
    );
    assert.deepEqual(
      expected.map((text) => scrub(text)),
      expected,
    );
  });

  it('are not seen in ordinary text', () => {
    assert.deepEqual(
      WITHOUT_SECRETS.map((text) => scrub(text)),
      WITHOUT_SECRETS,
    );
  });

  it('are hidden wherever the text is cut', () => {
    const longPassword = `https://ann:${'Zq7x'.repeat(200)}@example.com`;
    for (const text of [...WITH_SECRETS.map(plain), longPassword]) {
      for (let length = 0; length < text.length; length++) {
        assert.doesNotMatch(scrub(text, length), /Zq|ZQ|7x/);
      }
    }
    assert.equal(scrub('a?password=Zq7x&b=1', 13), 'a?password=<redacted>');
    assert.equal(scrub('a?password=Zq7x&b=1', 5), 'a?pas');
  });

  it('are hidden in what the console prints, in colour too', () => {
    const value = {
      password: 'Zq7x',
      'x-api-key': "Zq'7x",
      pin: 7777,
      credentials: { user: 'Zq7x' },
      map: new Map([['secret', 'Zq7x']]),
      headers: new Headers({ cookie: 'a=Zq7x' }),
      query: new URLSearchParams({ pwd: 'Zq7x' }),
      url: new URL('https://ann:Zq7x@example.com/?token=Zq7x-Zq7x'),
      rawHeaders: ['Host', 'example.com', 'X-Api-Key', 'Zq7x-Zq7x', 'Cookie', 'Zq7x'],
      fields: [{ name: 'password', value: 'Zq7x' }],
      last: 'visible',
    };
    for (const colors of [false, true]) {
      for (const breakLength of [20, Infinity]) {
        const text = scrub(formatWithOptions({ colors, breakLength }, value));
        assert.doesNotMatch(text, /Zq|7x|7777/);
        assert.match(text, /rawHeaders.*example\.com.*fields.*visible/s);
      }
    }
  });

  it('are looked for with a bounded number of reads for each character', () => {
    const pieces = [
      'eyJ-',
      'sk-',
      'token:',
      'token:"',
      'token=',
      'token:\\',
      'a://b:',
      '://',
      '--',
      '/passwd:',
    ];
    pieces.push('Basic ', 'bearer ', '<token>', "'token',", '?key=', ' :', '-----BEGIN ', '\x1b:');
    // A search reads `length` for each character, so this stand-in for a string counts its work.
    const readsOf = (text) => {
      let reads = 0;
      const counting = {
        toString: () => text,
        get length() {
          reads++;
          return text.length;
        },
      };
      scrub(counting, text.length);
      return reads;
    };
    for (const piece of pieces) {
      const [short, long] = [300, 1200].map((count) => readsOf(piece.repeat(count)));
      assert.ok(long < 5 * short, `${piece}: ${short} reads, and then ${long}`);
    }
  });
});

describe('the name of a secret', () => {
  const namesWith = (secrecy, names) =>
    assert.deepEqual(
      names.split(' ').filter((name) => secrecyOfName(name, WORDS) !== secrecy),
      [],
    );

  it('is told from ordinary names', () => {
    namesWith(Secrecy.Certain, 'pwd MYSQL_PWD userJwt jwts x-csrf-token OTP credentials.user pin');
    namesWith(Secrecy.Possible, 'token tokens NPM_TOKEN idToken tokenValue dbPass auth req.token');
    namesWith(Secrecy.None, 'tokenCount tokenizer token.value jwtIssuer author compass key hotpot');
  });

  // The marker option `nan` depends on this rule, which the first release had as this expression.
  it('contains a word as it always has', () => {
    const words = ['secret', 'apiKey', 'pin', 'clé'];
    const anyCase = (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
    const anyWord = words.map((word) => [...word].map(anyCase).join('[-_ .]?')).join('|');
    const pattern = new RegExp(`(?:${anyWord})[sS]?(?!\\p{Ll})(?!(?<=\\p{Lu})\\p{Lu})`, 'u');
    const pieces = 'secret SECRET Secret api API key Key pin PIN clé CLÉ s S a A é É 1 _ - .'.split(
      ' ',
    );
    const list = wordList(words);
    const longer = (names) => names.flatMap((name) => pieces.map((piece) => name + piece));
    const differing = longer(longer(longer(pieces))).filter(
      (name) => containsWord(name, list) !== pattern.test(name),
    );
    assert.deepEqual(differing, []);
  });
});

describe('a command line', () => {
  const command = ['env', 'API_KEY=a b&c', 'cli', '--password', 'a b', '--token=abc', '--pin', '1'];
  command.push(
    '-u',
    'ann:abc',
    'https://ann:abc@host',
    '--max-tokens',
    '9',
    '--secret',
    '--port=1',
  );

  it('loses its secrets', () => {
    assert.equal(
      redactedCommand(command, ['pin']).replaceAll('<redacted>', '*'),
      'env API_KEY=* cli --password * --token=* --pin * -u ann:* https://ann:*@host --max-tokens 9 --secret --port=1',
    );
  });

  it('stays whole if redaction is off', () => {
    assert.equal(redactedCommand(command, false), command.join(' '));
  });
});
