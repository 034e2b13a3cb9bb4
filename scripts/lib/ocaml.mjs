import { canUseApt, findOnPath, installWithApt } from './commands.mjs';

/** Whether OCaml's compiler and dune are there, after installing them if that can be done. */
export function ensureOcaml() {
  const isThere = () => Boolean(findOnPath('ocamlc') && findOnPath('dune'));
  if (!isThere() && canUseApt()) installWithApt(['ocaml', 'ocaml-dune']);
  return isThere();
}
