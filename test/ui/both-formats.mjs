// The same program in both languages, so that one test can run on both formats.
const TYPESCRIPT = `// @trace-file
function withdraw(balance: number, amount: number): number {
  const left: number = balance - amount;
  if (left < 0) throw new Error('Overdrawn');
  return left;
}
function pay_all(balance: number, bills: number[]): number {
  if (bills.length === 0) return balance;
  const after: number = withdraw(balance, bills[0]);
  return pay_all(after, bills.slice(1));
}
function month(balance: number): unknown {
  try { return pay_all(balance, [30, 50, 40]); } catch { return 'declined'; }
}
month(200);
month(100);
`;

export const BOTH_FORMATS = [
  {
    format: 'a native trace',
    file: 'exceptions_1.db',
    source: 'exceptions.ts',
    declinedRow: 'month => "declined"',
    endOfMonthFunction: /^Ln 14, Col 2 /,
    setUp(vscode) {
      vscode.write('exceptions.ts', TYPESCRIPT);
      vscode.record('exceptions.ts', '--out', 'exceptions_1.db');
    },
  },
  {
    format: 'a ppx_minidebug trace',
    file: 'exceptions_1.db',
    source: 'exceptions.ml',
    declinedRow: 'month => declined',
    endOfMonthFunction: /^Ln 22, Col 84 /,
    setUp(vscode) {
      vscode.copy('test/fixtures/ppx/bin', 'bin');
      vscode.copy('test/fixtures/ppx/3.1.0/exceptions/exceptions_1.db', 'exceptions_1.db');
    },
  },
];
