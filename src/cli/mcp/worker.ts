// Answers one call of a tool.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError, isBug, stackOf } from '../../common/model/bugs';
import { abbreviate, showControls } from '../../common/model/text';
import { QUERIES } from '../../reading/commands';
import { Answering } from '../../reading/commands/answering';
import { withinBudget } from '../../reading/commands/budget';
import type { Paging } from '../../reading/commands/page';
import { countTokens } from '../../reading/commands/tokens';

export interface Call {
  name: string;
  args: Paging & { maxTokens: number; valuesFirst: boolean };
}

export interface Reply {
  text: string;
  isError?: boolean;
  /** Of a bug of ours. It is for the server's log, not for the assistant. */
  stack?: string;
}

async function answer({ name, args }: Call): Promise<Reply> {
  const context = new Answering(true);
  try {
    const query = QUERIES.find((one) => one.name === name)!;
    const spell = (key: string, value: number): string => `${key}=${value}`;
    const notices = (): string[] => [context.damage ?? [], context.notices].flat();
    return withinBudget(await query.answer(args as never, context), { ...args, spell, notices });
  } catch (error) {
    let text = showControls(abbreviate(describeError(error), 2000));
    while (countTokens(text) > args.maxTokens) text = abbreviate(text, text.length >> 1);
    return { text, isError: true, stack: isBug(error) ? stackOf(error) : undefined };
  } finally {
    context.close();
  }
}

void answer(workerData as Call).then((reply) => parentPort!.postMessage(reply));
