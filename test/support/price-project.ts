// The source that the tests of each toolchain trace, and what it must record.

export const PRICE = `export interface Line { cents: number; count: number }

/** @trace */
export function total(lines: Line[], percentOff: number): number {
  const gross: number = lines.reduce((sum, line) => sum + line.cents * line.count, 0);
  if (percentOff > 100) return refuse(percentOff);
  return gross - (gross * percentOff) / 100;
}

function refuse(percentOff: number): never {
  throw new RangeError(percentOff + '% is too much');
}

const rate = async () => 10;

/** @trace track */
export async function discount(isMember: boolean): Promise<number> {
  if (!isMember) return 0;
  return rate();
}
`;

export const LINES = '[{ cents: 250, count: 4 }]';

const HEAD = `  lines = ${LINES}`;
export const TOTAL_TREE = `total => 900\n${HEAD}\n  percentOff = 10\n  gross => 1000`;
export const REFUSED_TREE = `total !\n${HEAD}\n  percentOff = 200\n  gross => 1000\n  <exception> = RangeError: 200% is too much`;
export const DISCOUNT_TREE = 'discount => 10\n  isMember = true';

export const TSCONFIG = {
  compilerOptions: {
    target: 'es2022',
    module: 'commonjs',
    strict: true,
    esModuleInterop: true,
    skipLibCheck: true,
    outDir: 'dist',
    rootDir: 'src',
    types: ['node'],
  },
  include: ['src'],
};

export function tsconfigWith(options) {
  return { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, ...options } };
}

export const BABEL_CONFIG = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
};
