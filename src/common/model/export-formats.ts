import type { Address } from './address';

/** The first format with an ending is the one that a file so named gets. */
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
  /** Only this entry and what is under it. */
  root?: Address;
  maxDepth?: number;
  valuesFirst?: boolean;
  times?: boolean;
  splitBytes?: number;
  highlight?: string[];
  linkPrefix?: string;
}
