import { DIFF } from './diff-command';
import { HISTORY } from './history-command';
import { NAN } from './nan-command';
import { RUNS } from './runs-command';
import { SEARCH } from './search-command';
import { SQL } from './sql-command';
import { STATS } from './stats-command';
import { COMPACT, ROOTS_COMMAND, SHOW } from './tree-commands';

/** Each of these is a command of the CLI and a tool of the MCP server. The help has this order. */
export const READING_COMMANDS = [
  RUNS,
  STATS,
  SHOW,
  COMPACT,
  ROOTS_COMMAND,
  SEARCH,
  HISTORY,
  DIFF,
  NAN,
  SQL,
];
