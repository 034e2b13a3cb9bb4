// An entry as text. The tree, the details pane and the lists all show entries in this form.
import type { Mutation, Role } from '../entry';
import type { ObjectId } from '../ids';

export type OutputLevel = 'log' | 'debug' | 'info' | 'warning' | 'error';

export interface ShownEntry {
  role: Role | 'uncaught' | 'damage';
  name: string;
  /** The value, cut to what can be shown. */
  text: string;
  /** For output, how serious the method of `console` says that it is. */
  level?: OutputLevel;
  /** For a write, how many writes at the same site just before it were not kept. */
  skippedWrites?: number;
  /** For a mutation, the parts that the call has changed. */
  mutation?: Mutation;
  /** Which object the value is. */
  identity?: ObjectId;
}

/** One of the program's objects, with the name that it had where the user found it. */
export interface NamedObject {
  identity: ObjectId;
  name: string;
}
