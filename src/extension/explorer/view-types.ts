// The ids under which package.json contributes the explorer as a custom editor. There are two,
// because one contribution cannot have two priorities.

/** The default editor for files that are named like traces. */
export const DEFAULT_VIEW_TYPE = 'typetrace.explorer';

/** The same editor, which "Open With…" offers for any `.db` or `.log` file. */
const OPTIONAL_VIEW_TYPE = 'typetrace.explorer.any';

export const EXPLORER_VIEW_TYPES = [DEFAULT_VIEW_TYPE, OPTIONAL_VIEW_TYPE];
