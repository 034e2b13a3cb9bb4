import { installNode } from '../../scripts/lib/tools.mjs';

/** The Node that runs the tests, and the later releases that we support. */
export const NODES = [
  { version: process.versions.node, executable: process.execPath },
  ...['22.24.0', '24.24.0'].map((version) => ({ version, executable: installNode(version) })),
];
