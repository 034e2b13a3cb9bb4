// Runs on Node's thread for hooks.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { RunPlan } from '../runs/run-plan';
import { ModuleHooks } from './module-hooks';
import { Project } from './project';
import { Sources } from './sources';

let hooks: ModuleHooks;

export const initialize: InitializeHook<RunPlan> = ({ settings, root }) => {
  hooks = new ModuleHooks(new Sources(new Project(settings), root));
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  try {
    return hooks.resolved(await next(hooks.redirect(specifier, parentURL), context), parentURL);
  } catch (error) {
    return hooks.resolved(await next(hooks.fallback(specifier, parentURL, error)), parentURL);
  }
};

export const load: LoadHook = async (url, context, next) =>
  hooks.load(url) ?? hooks.loaded(url, await next(url, context));
