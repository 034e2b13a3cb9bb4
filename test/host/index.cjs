// The entry that VS Code calls, under @vscode/test-electron and code-server alike.
const { readdirSync } = require('node:fs');
const path = require('node:path');
const { format } = require('node:util');
const Mocha = require('mocha');

exports.run = async () => {
  // The script that starts VS Code picks these lines out of the workbench's log by their prefix.
  Mocha.reporters.Base.consoleLog = (...parts) => console.log(`[suite] ${format(...parts)}`);
  const mocha = new Mocha({
    ui: 'bdd',
    timeout: 180_000,
    color: false,
    failZero: true,
    fgrep: process.env.GREP,
  });
  for (const name of readdirSync(__dirname).filter((file) => file.endsWith('.test.cjs'))) {
    mocha.addFile(path.join(__dirname, name));
  }
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} in-host tests failed.`);
};
