import type { SentError } from '../rpc-errors';
import type { RunInfo } from '../run-info';
import type { ComparisonStatus } from './compare';
import type { SearchStatus } from './search';

/** The page asks for this a few times a second. It is how the page learns of every change. */
export interface Status {
  run: RunInfo;
  /** Changes whenever the tree change `catchUp` would show something new. */
  version: number;
  /** Changes whenever the file is opened again. The page must then call `restore`. */
  generation: number;
  /** Another file has taken the place of the one that was open. */
  wasReplaced: boolean;
  isDeleted: boolean;
  /** The process that writes the file is alive. */
  isRunning: boolean;
  /** A search, or other work that reads the whole trace, is under way. */
  isBusy: boolean;
  /** What is wrong with the file, if a part of it could not be read. */
  damage?: string;
  /** The first bug of ours that has stopped work in the background, such as a search. */
  bug?: SentError;
  notes?: RunNotes;
  /** One for each search slot. */
  searches: (SearchStatus | null)[];
  comparison?: ComparisonStatus;
}

/** What the editor knows of a run that it started, such as why a marker recorded nothing. */
export interface RunNotes {
  texts: string[];
  /** The script that was run. It is given if another command may reach more of the marked code. */
  script?: string;
}
