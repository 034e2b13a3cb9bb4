import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { Cases } from '../support/cases';
import { JWT } from '../support/made-up-secrets';
import { Project } from '../support/project';

const cases = new Cases();
const SEE = `import { log } from 'typetrace'; const see = (...values) => values.forEach((value) => log([value]));`;

cases.traces(
  'a value is hidden under any name that it has in the source',
  `
  import { log } from 'typetrace';
  const user = { name: 'ann', password: 'Zq7x' };
  const credentials = [{ user: 'ann', key: 'Zq7x' }];
  /** @trace */
  function login({ name, password: p }: typeof user): string {
    const { password: q }: typeof user = user;
    const trimmed: string = user.password.trim();
    const length: number = user.password.length;
    const pair: string = name + '/' + user.password;
    const url: string = \`postgres://\${name}:\${user.password}@db\`;
    log.table(credentials);
    log('password:', q, name);
    log(name, user.password, ...[1]), log(name, ...credentials.concat(credentials));
    log(\`\${name} has \${user.password}\`);
    return user.password;
  }
  /** @trace */
  function* read(): Generator<string> {
    yield user.name;
    yield user.password;
  }
  /** @trace */
  async function wait(pwd: Promise<string>): Promise<string> {
    const given: string = await pwd;
    return await pwd;
  }
  login(user);
  [...read()];
  await wait(Promise.resolve('Zq7x'));`,
  `
  login => <redacted>
    name = "ann"
    p = <redacted>
    { password: q } => <redacted>
    trimmed => <redacted>
    length => 4
    pair => <redacted>
    url => "postgres://ann:<redacted>@db"
    <redacted>
    password: <redacted> ann
    ann <redacted> 1
    ann <redacted> <redacted>
    <redacted>
  read
    yield = "ann"
    yield = <redacted>
  wait => <redacted>
    pwd = <redacted>
    given => <redacted>`,
);

cases.traces(
  'a literal is hidden whole if it holds a secret that no key or label hides',
  `
  import { log } from 'typetrace';
  const user = { name: 'ann', password: 'Zq7x' };
  const cookie = { secure: 1 };
  const a${'a'.repeat(200)} = 1;
  log([user.name, user.password], { p: user.password }, [a${'a'.repeat(200)}, user.password]);
  log({ pwd: user.password }, ['pwd', user.password], { name: 'pwd', value: user.password });
  log({ isSecure: cookie.secure }, [user.name]);`,
  `
  <redacted> <redacted> <redacted>
  { pwd: <redacted> } ["pwd", <redacted>] { name: "pwd", value: <redacted> }
  { isSecure: 1 } ["ann"]`,
);

cases.traces(
  'a variable is hidden if the one beside it holds the name of a secret',
  `
  // @trace-file
  function set(name: string, value: unknown, then = () => {}): void { then(); }
  function parse(line: string): void { const [left, right]: string[] = line.split(' '); }
  function each({ key, value }: any): void {}
  set('Cookie', 'Zq7x'), set('Host', 'a'), set('token', '('), set('wrong password', 1);
  set('Host', ['a'], () => set('Cookie', ['Zq7x']));
  parse('pwd 1234'), each({ key: 'jwt', value: 1 });`,
  `
  set
    name = "Cookie"
    value = <redacted>
  set
    name = "Host"
    value = "a"
  set
    name = "token"
    value = "("
  set
    name = "wrong password"
    value = 1
  set
    name = "Host"
    value = ["a"]
    set
      name = "Cookie"
      value = <redacted>
  parse
    line = "pwd 1234"
    [left, right]
      left => "pwd"
      right => <redacted>
  each
    key = "jwt"
    value = <redacted>`,
);

cases.traces(
  'a write is hidden under the name of its target, and under that of its value',
  `
  /** @trace */
  function change(user: any, key: string, pwd: string): void {
    let copy: string = '';
    copy = pwd;
    user.password = 'Zq7x', user[key] = 'Zq7x', user.secrets.first = 'Zq7x', user[key + 's'][0] = 'Zq7x';
    ({ password: copy } = user);
    user.token = '(', user.token = 'Zq7x-Zq7x';
  }
  change({ secrets: {}, jwts: [] }, 'jwt', 'Zq7x');`,
  `
  change
    user = { secrets: <redacted>, jwts: <redacted> }
    key = "jwt"
    pwd = <redacted>
    copy => ""
    copy = <redacted>
    user.password = <redacted>
    user.jwt = <redacted>
    user.secrets.first = <redacted>
    user.jwts[0] = <redacted>
    copy = <redacted>
    user.token = "("
    user.token = <redacted>
    user changed: .password added <redacted>, .jwt added <redacted>, .token added <redacted>`,
);

cases.traces(
  "a token is hidden, unless it is a lexer's or a count",
  `
  ${SEE}
  see({ token: 'Zq7x-Zq7x' }, { tokens: ['Zq7x-Zq7x'] }, { tokens: new Set(['Zq7x-Zq7x']) });
  see({ jwt: 'Zq' }, { pwd: 1234 }, { PWD: '/home/ann' });
  see({ token: '(' }, { token: 'while' }, { token: { type: 'name', value: 'sha256' } });
  see({ tokens: ['let', 'sha256', '='] }, { tokenCount: 3, maxTokens: 4096 });`,
  `
  [{ token: <redacted> }]
  [{ tokens: <redacted> }]
  [{ tokens: <redacted> }]
  [{ jwt: <redacted> }]
  [{ pwd: <redacted> }]
  [{ PWD: "/home/ann" }]
  [{ token: "(" }]
  [{ token: "while" }]
  [{ token: { type: "name", value: "sha256" } }]
  [{ tokens: ["let", "sha256", "="] }]
  [{ tokenCount: 3, maxTokens: 4096 }]`,
);

cases.traces(
  'values are hidden in lists of names and values',
  `
  ${SEE}
  see(['Host', 'a', 'X-Api-Key', 'Zq7x'], [['set-cookie', ['Zq7x']], ['pin', 1234], ['b', 'c']]);
  see([Buffer.from('cookie'), Buffer.from('Zq7x')], ['login', '-v', '--token', 'Zq', 'a']);
  see({ name: 'password', value: 'Zq7x' }, { Key: 'pin', Value: 1 }, { name: 'a', value: 'b' });
  see(new Map([['pwd', 'Zq7x']]), new Headers({ cookie: 'Zq7x' }), new URLSearchParams('jwt=Zq7x'));
  see(['cookie-parser', 'express'], ['wrong password', 'try again'], ['password', 'email', 'name']);`,
  `
  [["Host", "a", "X-Api-Key", <redacted>]]
  [[["set-cookie", <redacted>], ["pin", <redacted>], ["b", "c"]]]
  [[Buffer(6) "cookie", <redacted>]]
  [["login", "-v", "--token", <redacted>, "a"]]
  [{ name: "password", value: <redacted> }]
  [{ Key: "pin", Value: <redacted> }]
  [{ name: "a", value: "b" }]
  [Map(1) { "pwd" => <redacted> }]
  [Headers { cookie: <redacted> }]
  [URLSearchParams(1) { "jwt" => <redacted> }]
  [["cookie-parser", "express"]]
  [["wrong password", "try again"]]
  [["password", "email", "name"]]`,
  { redact: ['pin'] },
);

cases.traces(
  'with redaction off, nothing is hidden',
  `
  ${SEE}
  see(['cookie', 'a'], { name: 'pwd', value: 'a' }, { token: 'Zq7x-Zq7x' }, 'a://b:c@d');`,
  `
  [["cookie", "a"]]
  [{ name: "pwd", value: "a" }]
  [{ token: "Zq7x-Zq7x" }]
  ["a://b:c@d"]`,
  { redact: false },
);

cases.traces(
  'the option nan looks under every name but those that have always been secret',
  `
  /** @trace diagn nan */
  function check(value) { log(value); }
  import { log } from 'typetrace';
  const values = [{ password: NaN }, { pwd: NaN }, ['secret', NaN], { name: 'secret', value: NaN }];
  console.log(values.map((value) => { try { check(value); return 'ok'; } catch { return 'threw'; } }).join());`,
  `
  check
    { password: <redacted> }
  check !
    { pwd: <redacted> }
  check !
    ["secret", <redacted>]
  check !
    { name: "secret", value: <redacted> }`,
  { prints: 'ok,threw,threw,threw', console: false },
);

cases.traces(
  'redaction and filters leave the last match of a regular expression alone',
  `
  /** @trace */
  function connect(password: string, url: string): void {}
  /(b)(x)?(c)/.exec('abcd');
  connect('Zq7x', 'a://b:Zq7x@d');
  console.log(RegExp.$1, RegExp.$3, RegExp.lastMatch, RegExp.leftContext, RegExp.input);`,
  `
  connect
    password = <redacted>
    url = "a://b:<redacted>@d"`,
  { prints: 'b c bc a abcd', include: ['conn(ect)'] },
);

it('no file of a run holds a secret of its command line, its errors or its output', () => {
  const project = new Project({
    'app.ts': `
      import { copyFileSync } from 'node:fs';
      import { spawn } from 'node:child_process';
      /** @trace */
      function main(args: string[], url: string, jwtText: string): void {
        console.log('connecting to', url, { headers: { authorization: args[1] } });
        const long: string = 'x'.repeat(990) + ' ' + jwtText;
        const sessions: object = { [jwtText]: 1, [url]: new URL(url) };
        const bytes: Buffer = Buffer.from(url);
        spawn(process.execPath, ['-e', '0', '--', ...args]);
        copyFileSync(JSON.parse(process.env.TYPETRACE_RUN!).journal, '.typetrace/journal');
        throw new Error('cannot reach ' + url);
      }
      const args = process.argv.slice(2);
      main(args, args[2], args[3]);`,
  });
  const args = ['--password', 'Zq7x Zq7x', 'postgres://ann:Zq7x@db/shop', JWT];
  const { stdout } = project.typetrace(['run', 'app.ts', ...args]);
  assert.match(stdout, /ann:Zq7x@db/);
  const { stdout: tree } = project.typetrace(['show', '.typetrace/app_1.db']);
  assert.match(tree, /cannot reach postgres:\/\/ann:<redacted>@db\/shop/);
  assert.doesNotMatch(tree, /Zq7x|eyJ/);
  const command = '--password <redacted> postgres://ann:<redacted>@db/shop <redacted>';
  const names = readdirSync(project.path('.typetrace'), { recursive: true });
  for (const name of names.filter((each) => each !== '.runs')) {
    const bytes = readFileSync(project.path(`.typetrace/${name}`), 'latin1');
    assert.doesNotMatch(bytes, /Zq7x/, name);
    if (name === 'journal' || name === 'app_1.db') assert.ok(bytes.includes(command), name);
  }
});
