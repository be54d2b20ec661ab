import type { Picture } from '@slabwise/core';
import { zlibSync } from 'fflate';

const VTK_QUAD = 9;
const VTK_HEXAHEDRON = 12;
/** VTK walks round each face, where a picture counts along the axes. */
const VTK_TO_PICTURE_CORNER = [0, 1, 3, 2, 4, 5, 7, 6];
const BLOCK_BYTES = 2 ** 20;

type Numbers = Float64Array | Int32Array | Uint8Array;

/** An XML unstructured grid, its arrays compressed with zlib and appended raw. */
export function encodeVtu(picture: Picture): Uint8Array {
  const { dimension, points, cells, fields } = picture;
  const corners = 2 ** dimension;
  const cellCount = cells.length / corners;
  const appended: Uint8Array[] = [];
  const array = (type: string, name: string, values: Numbers, components = 1): string => {
    const offset = totalLength(appended);
    appended.push(...compress(values));
    return `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="appended" offset="${offset}"/>`;
  };
  const scalar = fields.find(({ components }) => components === 1);
  const head = [
    '<?xml version="1.0"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">',
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${points.length / dimension}" NumberOfCells="${cellCount}">`,
    scalar ? `<PointData Scalars="${escapeXml(scalar.name)}">` : '<PointData>',
    ...fields.map(({ name, components, values }) =>
      components === dimension
        ? array('Float64', name, toThreeComponents(values, dimension), 3)
        : array('Float64', name, values, components),
    ),
    '</PointData>',
    '<Points>',
    array('Float64', 'points', toThreeComponents(points, dimension), 3),
    '</Points>',
    '<Cells>',
    array('Int32', 'connectivity', toVtkOrder(cells, corners)),
    array(
      'Int32',
      'offsets',
      new Int32Array(cellCount).map((_, cell) => (cell + 1) * corners),
    ),
    array(
      'UInt8',
      'types',
      new Uint8Array(cellCount).fill(dimension === 2 ? VTK_QUAD : VTK_HEXAHEDRON),
    ),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
    '<AppendedData encoding="raw">',
    '_',
  ].join('\n');
  const encoder = new TextEncoder();
  return join([
    encoder.encode(head),
    ...appended,
    encoder.encode('\n</AppendedData>\n</VTKFile>\n'),
  ]);
}

function toVtkOrder(cells: Int32Array, corners: number): Int32Array {
  return cells.map((_, index) => {
    const corner = index % corners;
    return cells[index - corner + VTK_TO_PICTURE_CORNER[corner]];
  });
}

/** VTK's points and vectors are 3D. */
function toThreeComponents(values: Float64Array, dimension: number): Float64Array {
  if (dimension === 3) return values;
  const padded = new Float64Array((values.length / 2) * 3);
  for (let from = 0, to = 0; from < values.length; from += 2, to += 3) {
    padded[to] = values[from];
    padded[to + 1] = values[from + 1];
  }
  return padded;
}

/** A header (block count, block size, size of a partial last block, packed sizes), then blocks. */
function compress(values: Numbers): Uint8Array[] {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const blocks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    blocks.push(zlibSync(bytes.subarray(start, start + BLOCK_BYTES), { level: 1 }));
  }
  const sizes = blocks.map((block) => block.length);
  const header = Uint32Array.of(blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...sizes);
  return [new Uint8Array(header.buffer), ...blocks];
}

function totalLength(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

function join(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(totalLength(chunks));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

function escapeXml(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
