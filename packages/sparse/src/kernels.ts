import { KERNELS_BASE64 } from './kernels.generated.js';

export const PAGE_BYTES = 65536;
/** WebAssembly addresses have 32 bits. One page is left out, so that no end address wraps. */
export const MOST_PAGES = 65535;

let compiled: WebAssembly.Module | undefined;

export function compileKernels(base64: string): WebAssembly.Module {
  // Node has a native decoder, which spares a short run this loop.
  const { Buffer } = globalThis as {
    Buffer?: { from(text: string, encoding: string): BufferSource };
  };
  if (Buffer) return new WebAssembly.Module(Buffer.from(base64, 'base64'));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Module(bytes);
}

/** The kernels, working in `memory`. */
export function instantiateKernels<Kernels>(memory: WebAssembly.Memory): Kernels {
  compiled ??= compileKernels(KERNELS_BASE64);
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}
