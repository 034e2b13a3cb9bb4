/** The part of `Activation` that is needed here. */
interface Call {
  pauses(): void;
  resumes(): void;
  threw(error: unknown, slot: number): void;
  end(): void;
}

/**
 * For ES5, a compiler turns an async function into a state machine that a helper steps through, one
 * `await` at a time. The helper is given this wrapper, which runs each step in the scope of `call`,
 * and ends the call with the last step. The program sees neither the machine nor the wrapper.
 */
export function tracedStateMachine(
  call: Call,
  machine: Iterator<unknown>,
  onReturn: (value: unknown) => void,
): unknown {
  const step = (method: 'next' | 'throw', sent: unknown): unknown => {
    let isOver = true;
    call.resumes();
    try {
      const result = machine[method]!(sent);
      isOver = result.done === true;
      if (isOver) onReturn(result.value);
      return result;
    } catch (error) {
      call.threw(error, 0);
      throw error;
    } finally {
      if (isOver) call.end();
      else call.pauses();
    }
  };
  return {
    next: (value: unknown) => step('next', value),
    throw: (error: unknown) => step('throw', error),
  };
}
