// @trace-file
import { setTimeout as delay } from 'node:timers/promises';
import { log } from 'typetrace';

interface Sales {
  city: string;
  total: number;
}

async function download(city: string): Promise<number[]> {
  await delay(2 * city.length);
  if (city === 'Atlantis') throw new Error(`no data for ${city}`);
  return Array.from({ length: 40 }, (_, i) => (i * 37 + city.length) % 101);
}

function sort(xs: number[]): number[] {
  if (xs.length < 2) return xs;
  const pivot: number = xs[0];
  const less = xs.filter((x) => x < pivot);
  const more = xs.slice(1).filter((x) => x >= pivot);
  return [...sort(less), pivot, ...sort(more)];
}

async function salesIn(city: string): Promise<Sales> {
  const orders = await download(city);
  const best: number[] = sort(orders).slice(-3);
  return { city, total: best.reduce((a, b) => a + b) };
}

async function report(cities: string[]): Promise<number> {
  const all = await Promise.allSettled(cities.map(salesIn));
  const found = all.filter((one) => one.status === 'fulfilled');
  log.table(found.map((one) => one.value));
  return found.length;
}

void report(['Oslo', 'Atlantis', 'Montevideo']);
