import { DIFF } from './diff-query';
import { RUNS, SQL, STATS } from './file-queries';
import { SEARCH } from './search-queries';
import { TREE_QUERIES } from './tree-queries';
import { HISTORY, NAN } from './value-queries';

export const QUERIES = [RUNS, STATS, ...TREE_QUERIES, SEARCH, HISTORY, DIFF, NAN, SQL];
