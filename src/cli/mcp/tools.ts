// Describes a reading command as an MCP tool, and checks the arguments of a call. One valibot
// schema serves both.
import type { Tool } from '@modelcontextprotocol/sdk/types.js';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { InputError } from '../../common/model/input-error';
import { MAX_TOKENS, MIN_TOKENS } from '../../reading/commands/budget';
import type { Parameter, ReadingCommand } from '../../reading/commands/command';
import type { ToolCall } from './worker';

const DEFAULT_TOKENS = 4000;

/** A reply that has a token budget always shows ids, so a tool has no use for these switches. */
const HIDDEN_PARAMETERS = ['entryIds', 'ids'];

function integer(min = 0, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
}

function described(schema: v.GenericSchema, description: string): v.GenericSchema {
  return v.pipe(schema, v.description(description));
}

const SCHEMA_BY_TYPE: Record<Parameter['type'], v.GenericSchema> = {
  flag: v.boolean(),
  count: integer(),
  text: v.string(),
  texts: v.array(v.string()),
};

const PAGING_SCHEMAS = {
  offset: v.optional(described(integer(), 'Skip this many entries first.')),
  limit: v.optional(described(integer(), 'Give at most this many entries.')),
  maxTokens: v.optional(
    described(integer(MIN_TOKENS, MAX_TOKENS), 'The size of the reply, at most.'),
    DEFAULT_TOKENS,
  ),
};

function argumentsSchemaOf({ parameters }: ReadingCommand): v.GenericSchema<object> {
  const schemas: v.ObjectEntries = {};
  for (const [key, { type, help, word }] of Object.entries(parameters)) {
    if (HIDDEN_PARAMETERS.includes(key)) continue;
    const schema = described(SCHEMA_BY_TYPE[type], help);
    schemas[key] = word === 'required' ? schema : v.optional(schema);
  }
  // The SDK has checked that the arguments are an object, so this message is only for a missing
  // key.
  return v.object({ ...schemas, ...PAGING_SCHEMAS }, 'Missing required argument');
}

export function toolFor(definition: ReadingCommand): Tool {
  const { required = [], ...schema } = toJsonSchema(argumentsSchemaOf(definition));
  const inputSchema = required.length > 0 ? { ...schema, required } : schema;
  return {
    name: definition.name,
    description: definition.summary,
    inputSchema: inputSchema as Tool['inputSchema'],
    annotations: { readOnlyHint: true, openWorldHint: false },
    execution: { taskSupport: 'forbidden' },
  };
}

/** Drops unknown arguments and adds the defaults. Throws an error that names each bad argument. */
export function parseArguments(definition: ReadingCommand, given: object = {}): ToolCall['args'] {
  const result = v.safeParse(argumentsSchemaOf(definition), given, { abortPipeEarly: true });
  if (result.success) return { valuesFirst: true, ...result.output } as ToolCall['args'];
  const problems = result.issues.map((issue) => `${issue.message} at ${v.getDotPath(issue)}`);
  throw new InputError(`Invalid arguments for tool ${definition.name}: ${problems.join('\n')}`);
}
