import envPaths from 'env-paths';

export function cacheFolder(): string {
  return process.env.TYPETRACE_CACHE_DIR || envPaths('typetrace', { suffix: '' }).cache;
}
