// code-server is VS Code's own workbench and extension host, served to a browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { npm, run } from './commands.mjs';
import { installNode, installTool, QUIET_INSTALL } from './tools.mjs';

const VERSION = '4.139.1';
const NODE_VERSION = '24.24.0';

const OFFLINE_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': 'off',
  'extensions.ignoreRecommendations': true,
  'chat.disableAIFeatures': true,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.tips.enabled': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'terminal.integrated.gpuAcceleration': 'off',
};

export function installCodeServer() {
  const node = installNode(NODE_VERSION);
  const bin = path.dirname(node);
  const env = {
    ...process.env,
    PATH: bin + path.delimiter + process.env.PATH,
    npm_config_nodedir: path.dirname(bin),
    JOBS: '2',
  };
  const finish = (dir) => {
    const vscode = path.join(dir, 'node_modules/code-server/lib/vscode');
    for (const cwd of [vscode, path.join(vscode, 'extensions')]) {
      npm(['install', '--omit=dev', ...QUIET_INSTALL], { cwd, env, node });
    }
    try {
      npm(['rebuild', '@vscode/spdlog', '@vscode/native-watchdog'], { cwd: vscode, env, node });
    } catch {
      console.error('No C++ compiler: code-server will run without its log files and watchdog.');
    }
  };
  const specs = [`code-server@${VERSION}`];
  const dir = installTool(`code-server-${VERSION}`, specs, { env, node, finish });
  return { node, entry: path.join(dir, 'node_modules/code-server/out/node/entry.js') };
}

/**
 * Serves VS Code on loopback from a fresh profile. With no `password` anyone on this machine can
 * use it, which is for tests only.
 */
export async function startCodeServer({
  vsix,
  password,
  settings,
  asksForTrust,
  args = [],
  env: extraEnv,
}) {
  const { node, entry } = installCodeServer();
  const profile = mkdtempSync(path.join(tmpdir(), 'typetrace-vscode-'));
  const inProfile = (name) => path.join(profile, name);
  mkdirSync(inProfile('data/User'), { recursive: true });
  writeFileSync(
    inProfile('data/User/settings.json'),
    JSON.stringify({ ...OFFLINE_SETTINGS, ...settings }),
  );
  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: '{}',
    XDG_CONFIG_HOME: inProfile('config'),
    XDG_DATA_HOME: inProfile('share'),
    XDG_CACHE_HOME: inProfile('cache'),
    PASSWORD: password,
    // If inherited, these two would override this server's port and the VS Code that it talks to.
    PORT: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
    ...extraEnv,
  };
  const base = [entry, '--user-data-dir', inProfile('data'), '--extensions-dir', inProfile('ext')];
  if (vsix) run(node, [...base, '--install-extension', vsix], { env, stdio: 'pipe' });

  const flags = [
    ...['--bind-addr', '127.0.0.1:0', '--auth', password ? 'password' : 'none'],
    ...['--disable-telemetry', '--disable-update-check', '--disable-proxy'],
    ...[
      '--disable-getting-started-override',
      ...(asksForTrust ? [] : ['--disable-workspace-trust']),
    ],
  ];
  const server = spawn(node, [...base, ...flags, ...args], { env, detached: true });
  const exited = once(server, 'exit');
  const kill = () => {
    try {
      process.kill(-server.pid, 'SIGKILL');
    } catch {
      // The process group has ended already.
    }
  };
  process.once('exit', kill);
  return {
    url: await listeningUrl(server),
    exited,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function listeningUrl(server) {
  return new Promise((resolve, reject) => {
    let output = '';
    const collect = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const url = /listening on (http:\S+)/.exec(output)?.[1];
      if (url) resolve(url);
    };
    server.stdout.on('data', collect);
    server.stderr.on('data', collect);
    server.once('exit', () => reject(new Error(`code-server did not start:\n${output}`)));
  });
}

/** The address of the workbench with `folder` open. `payload` holds VS Code's start-up options. */
export function workbenchUrl(server, folder, payload = () => []) {
  const url = new URL(server.url);
  url.searchParams.set('folder', folder);
  const remote = (file) => `vscode-remote://${url.host}${encodeURI(file)}`;
  url.searchParams.set('payload', JSON.stringify(payload(remote)));
  return url.href;
}
