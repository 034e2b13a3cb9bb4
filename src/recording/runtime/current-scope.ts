import { context } from '../platforms/node/async-context';
import { defaultPlan } from '../platforms/node/default-plan';
import { Recorder } from './recorder';
import { Scope } from './scope';

let root: Scope | undefined;

export function rootScope(): Scope {
  if (root) return root;
  const plan = defaultPlan();
  return (root = new Scope(new Recorder(plan), plan.settings.level));
}

export function currentScope(): Scope {
  return context.current ?? root ?? rootScope();
}
