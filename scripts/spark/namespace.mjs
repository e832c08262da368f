import { spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';

/** The first needs root, and the second user namespaces. */
const WAYS = [['--net'], ['--net', '--map-root-user']];

/** SIOCSIFFLAGS with IFF_UP, for a machine that has neither ip nor ifconfig. */
const RAISERS = [
  ['ip', 'link', 'set', 'lo', 'up'],
  ['ifconfig', 'lo', 'up'],
  [
    'python3',
    '-c',
    'import fcntl, socket, struct; fcntl.ioctl(socket.socket(), 0x8914, struct.pack("16sH22x", b"lo", 1))',
  ],
  ['perl', '-e', 'socket(S, 2, 2, 0); ioctl(S, 0x8914, my $request = pack("a16Sx22", "lo", 1)) or exit 1'],
];

const succeeds = ([program, ...args]) =>
  spawnSync(program, args, { env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` } }).status === 0;

/** The arguments with which `unshare` gives a command a network of its own, if it can on this machine. */
export const unshareArguments = () => WAYS.find((way) => succeeds(['unshare', ...way, 'true']));

/** Brings up loopback in a new namespace, where it starts down. Fails if any other interface has an address. */
export function raiseLoopback() {
  const addresses = Object.values(networkInterfaces()).flat();
  if (addresses.some(({ internal }) => !internal)) throw new Error('This is not a network namespace of its own.');
  if (!RAISERS.some(succeeds)) throw new Error('Loopback could not be brought up. Install iproute2.');
}
