import { KERNELS_BASE64 } from './kernels.generated.js';

export const PAGE_BYTES = 65536;
/** WebAssembly addresses have 32 bits. One page is left out, so that no end address wraps. */
export const MOST_PAGES = 65535;

let compiled: WebAssembly.Module | undefined;

/** The kernels, working in `memory`. */
export function instantiateKernels<Kernels>(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(
    Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0)),
  );
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}
