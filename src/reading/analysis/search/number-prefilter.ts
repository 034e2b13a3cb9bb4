// Turning each number of a trace into text would take most of a search's time. Arithmetic can rule
// out nearly all of them first.

/**
 * Returns a test that is false only for numbers whose text cannot contain `text`. For `'07'` it is
 * true of 4507 and false of 457. When in doubt, as for a fraction, it is true.
 */
export function numberPrefilter(text: string): (number: number) => boolean {
  const hasOnlyNumberCharacters = /^[-+.\de]+$/i.test(text);
  // Any other character can only be in `NaN` or `Infinity`.
  if (!hasOnlyNumberCharacters) return (number) => !Number.isFinite(number);
  return /^\d{1,9}$/.test(text) ? digitsPrefilter(text) : isMoreThanNineDigits;
}

/** Whether the number's text has a sign, a point, an exponent or a tenth digit. */
function isMoreThanNineDigits(number: number): boolean {
  const isInt32 = (number | 0) === number;
  // Dividing by the number shows the sign of -0 too.
  return !isInt32 || 1 / number < 0 || number >= 1e9;
}

/** Each `| 0` keeps V8 in 32-bit integer arithmetic, where `%` is much faster. */
function digitsPrefilter(digits: string): (number: number) => boolean {
  const wanted = Number(digits) | 0;
  const modulus = (10 ** digits.length) | 0;
  const smallestWithEnoughDigits = (modulus / 10) | 0;
  return (number) => {
    const whole = Math.abs(number) | 0;
    if (whole !== Math.abs(number) || whole === wanted) return true;
    // Compare the last digits, drop one digit, and repeat.
    for (let rest = whole; rest >= smallestWithEnoughDigits; rest = (rest / 10) | 0) {
      if (rest % modulus === wanted) return true;
    }
    return false;
  };
}
