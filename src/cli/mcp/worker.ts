// The worker thread that answers one call of an MCP tool.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError, isBug, stackOf } from '../../common/model/bugs';
import { abbreviate, showControls } from '../../common/model/text';
import { READING_COMMANDS } from '../../reading/commands';
import { CommandInvocation } from '../../reading/commands/command-invocation';
import { withinBudget } from '../../reading/commands/budget';
import type { Paging } from '../../reading/commands/answer-page';
import { countTokens } from '../../reading/commands/tokens';

const MAX_ERROR_LENGTH = 2000;

export interface ToolCall {
  name: string;
  args: Paging & { maxTokens: number; valuesFirst: boolean };
}

export interface ToolReply {
  text: string;
  isError?: boolean;
  /** Present if the error is a bug of ours. It is for the server's log, not for the assistant. */
  stack?: string;
}

async function answer({ name, args }: ToolCall): Promise<ToolReply> {
  const isBudgeted = true;
  const context = new CommandInvocation(isBudgeted);
  try {
    const definition = READING_COMMANDS.find((candidate) => candidate.name === name)!;
    const formatArgument = (key: string, value: number): string => `${key}=${value}`;
    const notices = (): string[] => [context.damage ?? [], context.notices].flat();
    return withinBudget(await definition.answer(args as never, context), {
      ...args,
      formatArgument,
      notices,
    });
  } catch (error) {
    let text = showControls(abbreviate(describeError(error), MAX_ERROR_LENGTH));
    // An error must fit the token budget too.
    while (countTokens(text) > args.maxTokens) text = abbreviate(text, Math.floor(text.length / 2));
    return { text, isError: true, stack: isBug(error) ? stackOf(error) : undefined };
  } finally {
    context.close();
  }
}

void answer(workerData as ToolCall).then((reply) => parentPort!.postMessage(reply));
