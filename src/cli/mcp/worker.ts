// Answers one call of a tool.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../model/input-error';
import { abbreviate, showControls } from '../../model/text';
import { QUERIES } from '../../queries';
import { Answering } from '../../queries/answering';
import { withinBudget } from '../../queries/budget';
import type { Paging } from '../../queries/page';
import { countTokens } from '../../queries/tokens';

export interface Call {
  name: string;
  args: Paging & { maxTokens: number; valuesFirst: boolean };
}

export interface Reply {
  text: string;
  isError?: boolean;
}

async function answer({ name, args }: Call): Promise<Reply> {
  const context = new Answering(true);
  try {
    const query = QUERIES.find((one) => one.name === name)!;
    const spell = (key: string, value: number): string => `${key}=${value}`;
    const notices = (): string[] => [context.damage ?? [], context.notices].flat();
    return withinBudget(await query.answer(args as never, context), { ...args, spell, notices });
  } catch (error) {
    let text = showControls(abbreviate(messageOf(error), 2000));
    while (countTokens(text) > args.maxTokens) text = abbreviate(text, text.length >> 1);
    return { text, isError: true };
  } finally {
    context.close();
  }
}

void answer(workerData as Call).then((reply) => parentPort!.postMessage(reply));
