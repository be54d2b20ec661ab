/** The outward triangles of a prism over an anticlockwise polygon that is visible from its first point. */
export function prism(points, bottom, top) {
  const at = (index, z) => [...points[index % points.length], z];
  const sides = points.flatMap((_, i) => [
    [at(i, bottom), at(i + 1, top), at(i, top)],
    [at(i + 1, top), at(i, bottom), at(i + 1, bottom)],
  ]);
  const lids = points.slice(2).flatMap((_, i) => [
    [at(0, top), at(i + 1, top), at(i + 2, top)],
    [at(0, bottom), at(i + 2, bottom), at(i + 1, bottom)],
  ]);
  return [...sides, ...lids];
}

export function brick([x0, y0, z0], [x1, y1, z1]) {
  // prettier-ignore
  return prism([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], z0, z1);
}

/** Each triangle becomes four. */
export function subdivide(triangles, times = 1) {
  const middle = (a, b) => a.map((x, k) => (x + b[k]) / 2);
  const finer = triangles.flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    // prettier-ignore
    return [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]];
  });
  return times > 1 ? subdivide(finer, times - 1) : finer;
}

export const mapVertices = (triangles, map) => triangles.map((corners) => corners.map(map));
export const reversed = (triangles) => triangles.map((corners) => corners.toReversed());

/** The volume and the area of a surface whose triangles face outwards. */
export function measuresOf(triangles) {
  const measures = [0, 0];
  for (const [a, b, c] of triangles) {
    const normal = [1, 2, 0].map((j) => {
      const k = (j + 1) % 3;
      return (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    });
    measures[0] += (normal[0] * a[0] + normal[1] * a[1] + normal[2] * a[2]) / 6;
    measures[1] += Math.hypot(...normal) / 2;
  }
  return measures;
}

export function asciiStl(triangles, name = 'part') {
  const facets = triangles.map((corners) => {
    const vertices = corners.map((corner) => `   vertex ${corner.join(' ')}\n`).join('');
    return ` facet normal 0 0 0\n  outer loop\n${vertices}  endloop\n endfacet\n`;
  });
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

export function binaryStl(triangles, header = '') {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(triangles.length, 80);
  const values = triangles.flat(2);
  values.forEach((x, k) => bytes.writeFloatLE(x, 96 + 50 * Math.floor(k / 9) + 4 * (k % 9)));
  return bytes;
}

/**
 * A Gmsh file of a 2 by 1 rectangle in four triangles, with sparse tags, both orientations, an
 * unknown section, and elements in two groups. Version 4.1 has parametric nodes.
 */
export function gmshFile(version, encoding = 'ascii') {
  const chunks = [];
  const binary = encoding !== 'ascii';
  const text = (line) => chunks.push(Buffer.from(`${line}\n`));
  // One letter a number: i is an int, s a size and d a double.
  const row = (kinds, ...values) => {
    if (!binary) return text(values.join(' '));
    values.forEach((value, k) => {
      const bytes = Buffer.alloc(kinds[k] === 'i' ? 4 : 8);
      if (kinds[k] === 'i') bytes.writeInt32LE(value);
      else if (kinds[k] === 's') bytes.writeBigUInt64LE(BigInt(value));
      else bytes.writeDoubleLE(value);
      chunks.push(encoding === 'big-endian' ? bytes.toReversed() : bytes);
    });
  };
  const section = (name, write) => {
    text(`$${name}`);
    write();
    text(`${binary ? '\n' : ''}$End${name}`);
  };
  // prettier-ignore
  const nodes = [[7, 0, 0], [30, 2, 0], [1000000, 2, 1], [12, 0, 1], [5, 0.8, 0.4]];
  // prettier-ignore
  const blocks = [
    { type: 1, groups: [1, 9], elements: [[7, 30]] },
    { type: 1, groups: [9], elements: [[12, 1000000]] },
    { type: 2, groups: [3, 4], elements: [[7, 30, 5], [5, 1000000, 30], [1000000, 12, 5], [7, 12, 5]] },
  ];

  section('MeshFormat', () => {
    text(`${version} ${+binary} 8`);
    if (binary) row('i', 1);
  });
  section('Notes', () => text('$Nodes are below'));
  section('PhysicalNames', () => text('2\n1 1 "sea bed"\n2 3 "water"'));
  if (version === '2.2') {
    section('Nodes', () => {
      text(nodes.length);
      for (const node of nodes) row('iddd', ...node, 0);
    });
    const listed = blocks.flatMap(({ type, groups, elements }) =>
      groups.flatMap((group) => elements.map((corners) => ({ type, group, corners }))),
    );
    section('Elements', () => {
      text(listed.length);
      listed.forEach(({ type, group, corners }, k) => {
        row(
          'iiiiiiiii',
          ...(binary ? [type, 1, 2, k + 1] : [k + 1, type, 2]),
          group,
          1,
          ...corners,
        );
      });
    });
    return Buffer.concat(chunks);
  }
  section('Entities', () => {
    row('ssss', 0, 2, 1, 0);
    blocks.forEach(({ groups }, k) => {
      row('iddddddsii', k + 1, 0, 0, 0, 2, 1, 0, groups.length, ...groups);
      row('s', 0);
    });
  });
  section('Nodes', () => {
    row('ssssiiis', 1, 5, 5, 1000000, 2, 3, 1, 5);
    for (const [tag] of nodes) row('s', tag);
    for (const [, x, y] of nodes) row('ddddd', x, y, 0, x / 2, y);
  });
  section('Elements', () => {
    row('ssss', 3, 6, 1, 6);
    blocks.forEach(({ type, elements }, k) => {
      row('iiis', type, k + 1, type, elements.length);
      elements.forEach((corners, index) => row('ssss', k + index + 1, ...corners));
    });
  });
  return Buffer.concat(chunks);
}
