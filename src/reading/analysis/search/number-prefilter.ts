/** Tells the numbers whose text cannot hold `text`, mostly without making that. */
export function numberTest(text: string): (number: number) => boolean {
  if (!/^[-+.\de]+$/i.test(text)) return (number) => !Number.isFinite(number);
  if (!/^\d{1,9}$/.test(text))
    return (number) => (number | 0) !== number || 1 / number < 0 || number >= 1e9;
  const [wanted, modulus] = [Number(text) | 0, (10 ** text.length) | 0];
  const least = (modulus / 10) | 0;
  return (number) => {
    const whole = Math.abs(number) | 0;
    if (whole !== Math.abs(number) || whole === wanted) return true;
    for (let rest = whole; rest >= least; rest = (rest / 10) | 0)
      if (rest % modulus === wanted) return true;
    return false;
  };
}
