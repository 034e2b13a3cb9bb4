import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ocamlActions } from '../../src/annotate/ocaml/actions';
import { parseBuildErrors } from '../../src/annotate/ocaml/build-errors';
import { typeInHovers } from '../../src/annotate/ocaml/hover-types';
import { outcomeOf, requestFor } from '../support/actions';
import { compile, hasOcaml } from '../support/ocaml.cjs';
import { Project } from '../support/project';

/** `choice` is an action's id, followed by its argument if it has one. */
async function act(choice, marked, hoverAt = () => undefined) {
  const [id, argument] = choice.split(' ');
  const request = { ...requestFor('a.ml', marked), chosen: { id, argument } };
  const [offer] = await ocamlActions(request, async (offset) =>
    typeInHovers([hoverAt(offset) ?? '']),
  );
  return outcomeOf(offer, request.text);
}

describe('markers', () => {
  for (const [choice, before, after] of [
    ['addMarker', 'let rec f x = let y = ‸x in y', 'let%debug_sexp rec f x = let y = x in y'],
    ['setMode track', '(* 🐫 *) ‸let[@inline] f x = x', '(* 🐫 *) let%track_sexp[@inline] f x = x'],
    ['addMarker', 'let f x = let g y = ‸y in g x', 'let f x = let%debug_sexp g y = y in g x'],
    ['setMode diagn', 'let%debug2_rt_show f x = ‸x', 'let%diagn2_rt_show f x = x'],
    ['setLevel 4', 'let%track_sexp f x = ‸x', 'let%track4_sexp f x = x'],
    ['removeMarker', 'let%track_sexp rec f x = ‸x', 'let rec f x = x'],
    ['addMarker', 'let%lwt ‸x = y', 'It has the extension %lwt already.'],
    [
      'removeMarker',
      'let%diagn_sexp ‸f x = [%log x]',
      'Its [%log] calls would not compile without the marker.',
    ],
  ]) {
    it(`${choice} on ${before}`, async () => assert.equal(await act(choice, before), after));
  }
});

it('says what is missing when no language server answers', async () => {
  assert.match(
    await act('addType', 'let ‸x = 1'),
    /Install the OCaml Platform extension and ocaml-lsp-server/,
  );
});

describe(
  'annotations, with types from ocamlc',
  { skip: !hasOcaml && 'OCaml is not installed' },
  () => {
    for (const [choice, before, after] of [
      ['addType', 'let s = "🐫é" let ‸n = [ 1 ]', 'let s = "🐫é" let n : int list = [ 1 ]'],
      ['addType', 'let f ‸x y = x + y', 'let f (x : int) y = x + y'],
      [
        'addType',
        'let ‸f x = function 0 -> x | _ -> 1.',
        'let f x : int -> float = function 0 -> x | _ -> 1.',
      ],
      [
        'addFunctionTypes',
        'let%debug_sexp f ~a ~b:c ?d ?(e = 1.) ?g:h ?k:(m = 2) (p, q) () =\r\n  let r = a + c + m + p in\r\n  ‸(r, d = Some (1, 2), e, h = Some "", not q)',
        'let%debug_sexp f ~(a : int) ~b:(c : int) ?(d : (int * int) option) ?(e : float = 1.) ?g:(h : string option) ?k:(m : int = 2) ((p, q) : int * bool) () : int * bool * float * bool * bool =\r\n  let r : int = a + c + m + p in\r\n  (r, d = Some (1, 2), e, h = Some "", not q)',
      ],
      [
        'addSelectionTypes',
        '«let a, (b, _) = (1, ("", 2)) let g = fun x -> (x, x + 1) let l = List.map (fun y -> y *. 2.) []»',
        'let (a : int), ((b : string), _) = (1, ("", 2)) let g = fun (x : int) : (int * int) -> (x, x + 1) let l : float list = List.map (fun (y : float) : float -> y *. 2.) []',
      ],
      [
        'addFunctionTypes',
        'let ‸pair x ys = let len l = List.length l in (x, len ys + len [ "" ])',
        'let pair x (ys : _ list) : _ * int = let len (l : _ list) : int = List.length l in (x, len ys + len [ "" ])',
      ],
    ]) {
      it(`${choice} on ${JSON.stringify(before)}, and back`, async () => {
        const { text } = requestFor('a.ml', before);
        assert.equal(await act(choice, before, compile(text)), after);
        assert.doesNotThrow(() => compile(after));
        assert.equal(await act('removeSelectionTypes', `«${after}»`), text);
      });
    }

    it("reads dune's errors and warnings", () => {
      const project = new Project({
        'dune-project': '(lang dune 2.0)',
        'bin/dune': '(executables (names a b) (modes byte) (flags (:standard -warn-error -a)))',
        'bin/a.ml': 'let () = ignore "é"; print_int\n  (if true then\n "a" else "b")\n',
        'bin/b.ml': 'let () = let unused = 1 in ()\n',
      });
      const errors = parseBuildErrors(project.exec('dune', ['build']).stderr);
      const errorIn = (name) => errors.find(({ location }) => location.path === name);
      assert.match(errorIn('bin/a.ml').message, /^This expression has type string but .* int$/);
      const { startLine, startColumn, endColumn } = errorIn('bin/a.ml').location;
      assert.deepEqual(
        [startLine, startColumn, endColumn, errorIn('bin/a.ml').isWarning],
        [3, 1, 4, false],
      );
      assert.match(errorIn('bin/b.ml').message, /unused variable unused/);
      assert.equal(errorIn('bin/b.ml').isWarning, true);
    });
  },
);
