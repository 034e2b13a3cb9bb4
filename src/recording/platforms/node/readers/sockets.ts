// Sockets, servers and the agents that pool sockets.
import { apply, indexOf } from '../../../runtime/builtins';
import {
  dataValueOf,
  findProperty,
  isNativeFunction,
  isObject,
  ownValue,
  symbolValue,
} from '../../../runtime/properties';
import { Summary } from '../../../runtime/seam/summary';
import { internalOr, withAdded } from './added-properties';
import { addStreamState } from './streams';

const isSocketKey = internalOr(
  'connecting allowHalfOpen server parser domain autoSelectFamilyAttemptedAddresses timeout',
  'secureConnecting servername alpnProtocol authorizationError encrypted ssl handle',
);

const isServerKey = internalOr(
  'allowHalfOpen pauseOnConnect noDelay keepAlive keepAliveInitialDelay highWaterMark domain',
  // HTTP
  'maxHeaderSize insecureHTTPParser httpValidation requestTimeout headersTimeout keepAliveTimeout',
  'keepAliveTimeoutBuffer connectionsCheckingInterval requireHostHeader joinDuplicateHeaders',
  'rejectNonStandardBodyWrites httpAllowHalfOpen timeout maxHeadersCount maxRequestsPerSocket',
  // TLS, whose keys have no place in a trace
  'requestCert rejectUnauthorized ALPNProtocols ALPNCallback pfx key passphrase cert ca crl',
  'clientCertEngine minVersion maxVersion secureProtocol sigalgs ciphers ecdhCurve dhparam',
  'honorCipherOrder secureOptions sessionIdContext sessionTimeout ticketKeys privateKeyIdentifier',
  'privateKeyEngine certificateCompression',
);

export function readSocket(socket: object, className: string): Summary | undefined {
  // A TLS socket's handle wraps that of the connection.
  const outerHandle = symbolValue(socket, 'kHandle');
  const handle = ownValue(outerHandle, '_parent') ?? outerHandle;
  const summary = new Summary(className)
    .addIfPresent('local', addressOf(handle, 'getsockname'))
    .addIfPresent('remote', addressOf(handle, 'getpeername'))
    .addIfPresent('connecting', ownValue(socket, 'connecting') || undefined);
  return addStreamState(summary, socket) && withAdded(summary, socket, isSocketKey);
}

export function readServer(server: object, className: string): Summary | undefined {
  const connections = ownValue(server, '_connections');
  if (typeof connections !== 'number') return undefined;
  const handle = ownValue(server, '_handle');
  const summary = new Summary(className)
    .add('listening', isObject(handle))
    .addIfPresent('address', addressOf(handle, 'getsockname') ?? ownValue(server, '_pipeName'))
    .add('connections', connections);
  return withAdded(summary, server, isServerKey);
}

export function readAgent(agent: object, className: string): Summary | undefined {
  if (!isObject(ownValue(agent, 'freeSockets'))) return undefined;
  return new Summary(className).addProperties(agent, ['protocol', 'keepAlive', 'maxSockets']);
}

/** Asks the handle, because the socket's own getters would store the answer on the socket. */
function addressOf(handle: unknown, method: string): string | undefined {
  const ask = isObject(handle) && dataValueOf(findProperty(handle, method));
  if (!isNativeFunction(ask)) return undefined;
  const answer = { address: '', family: '', port: 0 };
  if (apply(ask as () => unknown, handle, [answer]) !== 0) return undefined;
  const { address, port } = answer;
  return indexOf(address, ':') >= 0 ? `[${address}]:${port}` : `${address}:${port}`;
}
