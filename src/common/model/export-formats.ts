import type { Address } from './address';

/** When the format is not given, it is the first here whose `ending` the output file has. */
export const EXPORT_FORMATS = {
  text: { ending: '.txt', title: 'Text, indented' },
  box: { ending: '.txt', title: 'Text, box-drawn' },
  markdown: { ending: '.md', title: 'Markdown with folds' },
  html: { ending: '.html', title: 'HTML with contents and a flame graph' },
  speedscope: { ending: '.speedscope.json', title: 'speedscope' },
  chrome: { ending: '.chrome.json', title: 'Chrome trace events, for Perfetto' },
  otlp: { ending: '.otlp.json', title: 'OTLP JSON, for Jaeger and Tempo' },
  json: { ending: '.json', title: 'JSON' },
  ppx: { ending: '.db', title: "ppx_minidebug's database" },
};

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export const MIN_SPLIT_BYTES = 10_000;

export interface ExportRequest {
  format: ExportFormat;
  /** Export only this entry and what is under it. */
  root?: Address;
  maxDepth?: number;
  valuesFirst?: boolean;
  times?: boolean;
  /** Show the stack of every error, and not only of an uncaught one. */
  stacks?: boolean;
  /** Split the output into pages of about this size. */
  splitBytes?: number;
  /** Texts to mark wherever they occur. */
  highlight?: string[];
  /** Turns locations into links: a URL to put before each path, or a template with `{path}`. */
  linkPrefix?: string;
}
