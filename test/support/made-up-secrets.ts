// Secrets in the shapes of real ones. They are put together here, so that no scanner reports them.

const body = (length) => 'Zq7x'.repeat(length).slice(0, length);
const base64url = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

export const JWT = [base64url({ alg: 'HS256' }), base64url({ sub: 'ann' }), body(43)].join('.');

export const PROVIDER_KEYS = [
  ['AK', 'IA', body(16).toUpperCase()],
  ['gh', 'p_', body(36)],
  ['github', '_pat_', body(22), '_', body(59)],
  ['gl', 'pat-', body(20)],
  ['sk', '_live_', body(24)],
  ['wh', 'sec_', body(32)],
  ['xo', 'xb-', '1234-5678-', body(24)],
  ['sk', '-', body(48)],
  ['sk', '-proj-', body(20), '_', body(40)],
  ['sk', '-ant-', 'api03-', body(80)],
  ['AI', 'za', body(35)],
  ['np', 'm_', body(36)],
  ['h', 'f_', body(34)],
  ['S', 'G.', body(22), '.', body(43)],
  ['hooks.slack', '.com/services/', 'T000/B000/', body(24)],
].map((pieces) => pieces.join(''));

export const pemLine = (word, label = 'RSA PRIVATE') => `-----${word} ${label} KEY-----`;
export const PRIVATE_KEY = [pemLine('BEGIN'), body(64), body(64), pemLine('END')].join('\n');
