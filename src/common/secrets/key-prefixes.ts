// Finds the secrets that start in a known way: JSON Web Tokens, and the keys of large providers.
import {
  Char,
  codeAt,
  hasAt,
  isAfterBoundary,
  isAlphanumeric,
  isAsciiUpper,
  isDigit,
  isNameCharacter,
  min,
  skipWhile,
  type Range,
} from './characters';

/** Whether a key follows a prefix that ends at `start`. It reads a bounded number of characters. */
type BodyTest = (text: string, start: number) => boolean;

interface KeyShape {
  prefix: string;
  hasBody: BodyTest;
  /** What can be part of the key. */
  isInKey: (code: Char) => boolean;
}

const MAX_JWT_HEADER_LENGTH = 200;
const MIN_JWT_HEADER_LENGTH = 8;
const AWS_BODY_LENGTH = 16;

const isNameOrDot = (code: Char): boolean => isNameCharacter(code) || code === Char.Dot;
const isNameOrSlash = (code: Char): boolean => isNameCharacter(code) || code === Char.Slash;

function runOf(length: number, test: (code: Char) => boolean): BodyTest {
  return (text, start) => skipWhile(text, start, start + length, test) === start + length;
}

const hasAwsBody: BodyTest = (text, start) => {
  const limit = start + AWS_BODY_LENGTH + 1;
  const end = skipWhile(text, start, limit, (code) => isAsciiUpper(code) || isDigit(code));
  return end === start + AWS_BODY_LENGTH;
};

/** Any JSON in base64 starts with `eyJ`. A token has a dot after it, or starts with a usual key. */
const hasJwtBody: BodyTest = (text, start) => {
  const end = skipWhile(text, start, start + MAX_JWT_HEADER_LENGTH, isNameCharacter);
  if (end - start < MIN_JWT_HEADER_LENGTH) return false;
  if (codeAt(text, end) === Char.Dot) return true;
  // These are `alg`, `typ` and `kid`.
  return hasAt(text, start, 'hbGci') || hasAt(text, start, '0eXAi') || hasAt(text, start, 'raWQi');
};

function shapes(prefixes: string[], hasBody: BodyTest, isInKey = isNameCharacter): KeyShape[] {
  return prefixes.map((prefix) => ({ prefix, hasBody, isInKey }));
}

export const KEY_SHAPES: readonly KeyShape[] = [
  ...shapes(['eyJ'], hasJwtBody, isNameOrDot),
  ...shapes(['AKIA', 'ASIA'], hasAwsBody),
  ...shapes(
    [
      ...['ghp_', 'gho_', 'ghu_', 'ghs_', 'ghr_', 'github_pat_', 'glpat-'], // GitHub, GitLab
      ...['sk_live_', 'sk_test_', 'rk_live_', 'rk_test_', 'whsec_'], // Stripe
      ...['xoxa-', 'xoxb-', 'xoxp-', 'xoxr-', 'xoxs-', 'xapp-'], // Slack
      ...['sk-proj-', 'sk-svcacct-', 'sk-ant-', 'sk-or-'], // OpenAI, Anthropic, OpenRouter
      ...['GOCSPX-', 'shpat_', 'dop_v1_', 'pypi-AgE'], // Google, Shopify, DigitalOcean, PyPI
    ],
    runOf(10, isNameCharacter),
  ),
  ...shapes(['AIza'], runOf(30, isNameCharacter)),
  // Ordinary names start like these too, as `npm_config_cache` does, but have shorter words.
  ...shapes(['sk-', 'npm_', 'hf_'], runOf(20, isAlphanumeric)),
  ...shapes(['SG.', 'ya29.'], runOf(20, isNameCharacter), isNameOrDot), // SendGrid, Google
  ...shapes(['hooks.slack.com/services/'], runOf(20, isNameOrSlash), isNameOrSlash),
];

/** The key, if there is one, whose prefix has its last character at `index`. */
export function prefixedKeyAt(text: string, index: number, limit: number): Range | undefined {
  const bodyStart = index + 1;
  for (let i = 0; i < KEY_SHAPES.length; i++) {
    const { prefix, hasBody, isInKey } = KEY_SHAPES[i]!;
    const start = bodyStart - prefix.length;
    if (!hasAt(text, start, prefix) || !isAfterBoundary(text, start)) continue;
    if (!hasBody(text, bodyStart)) continue;
    const end = skipWhile(text, min(bodyStart, limit), limit, isInKey);
    // A last dot ends the sentence.
    return { start, end: codeAt(text, end - 1) === Char.Dot ? end - 1 : end };
  }
  return undefined;
}
