/** Files that users may bring, but that are not read, and what to do instead. */

const convert = (format: string) =>
  'Convert it to DCD, in ångströms, with MDAnalysis: python3 -c "import sys, MDAnalysis as m; ' +
  `m.Universe(sys.argv[1], ${format}).atoms.write('out.dcd', frames='all')" FILE`;

const listSpots = (element: string, attributes: string[]) =>
  'Export its spots as CSV from TrackMate, or convert it with: python3 -c "import sys, xml.etree.ElementTree as e; ' +
  `print('frame,x,y,z'); [print(*map(s.get, '${attributes.join(' ')}'.split()), sep=',') for s in e.parse(sys.argv[1]).iter('${element}')]" FILE > out.csv`;

export const NETCDF = `is NetCDF, as AMBER writes it, which is not read. ${convert("format='NCDF'")}`;

/** For what pairfit itself saves beside a result. */
const OPEN_THE_RESULT = 'To use a result again, give the result.json that was saved with it.';

export const WEB_PAGE: [RegExp, string] = [
  /^\s*(<\?xml.*\s*)?<(!doctype html|html|svg)\b/i,
  `is a web page or a figure, such as pairfit's report, and holds no data. ${OPEN_THE_RESULT}`,
];

const IMAGES =
  /^(II[*+]\.|MM\.[*+]|\.PNG|\xff\xd8\xff|GIF8[79]a|BM.{4}\.{5}|RIFF|.{4}(ftyp|moov)|\.E\xdf\xa3|\xda\xce\xbe\.|ZISRAWFILE|p\.{3}.{4}\*|P[25][. ]+[#\d]|SIMPLE {2}=)/;

/** By their first bytes as Latin-1, with a dot in place of each control character. */
export const BINARY_NOT_READ: [RegExp, string][] = [
  [/^\xd0\xcf\.\xe0/, 'is an old or encrypted Excel workbook. Save it as .xlsx or CSV.'],
  [
    IMAGES,
    'is an image or a video. A film cannot be piped, gzipped or mixed with tables: name its own files, unpacked.',
  ],
  [
    /^(BZh\d|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/,
    'is compressed in a way that is not read. Unpack it, or pipe it in as -.',
  ],
  [/^\.{3}[\xcb\xe7]\./, `is GROMACS's XTC, which is not read. ${convert("format='XTC'")}`],
  [/^\.{3}\xc9.{8}GMX_trn/, `is GROMACS's TRR, which is not read. ${convert("format='TRR'")}`],
  [/^CDF\./, NETCDF],
  [/^.{4}(.{4})?VELD/, 'is a DCD file of velocities. Give the one that holds the positions.'],
  [/^.{8}DUMP(ATOM|CUSTOM)/, "is a binary LAMMPS dump. Convert it with LAMMPS's binary2txt, or dump text."],
  [
    /^\{.{0,200}"schemaVersion"/,
    'is a saved result, and holds no positions. Give it to `pairfit export`, or with --potential to check, simulate or validate.',
  ],
  [/^(\{[.\s]*"|\[[.\s]*[[{])/, 'is JSON. Save the positions as CSV.'],
];

/** By their first lines. */
export const TEXT_NOT_READ: [RegExp, string][] = [
  WEB_PAGE,
  [
    /^(# .*\n)*(type1,type2,)?r( \[[^,]*\])?,[ug]\d?( \[[^,]*\])?,error\b|^# Pair potential from pairfit/,
    `is a table of a curve against r, and holds no positions. ${OPEN_THE_RESULT}`,
  ],
  [
    /^\s*(<\?xml.*\s*)?<TrackMate\b/,
    `is TrackMate's XML, which is not read. ${listSpots('Spot', ['FRAME', 'POSITION_X', 'POSITION_Y', 'POSITION_Z'])}`,
  ],
  [
    /^\s*(<\?xml.*\s*)?<Tracks\b/,
    `is TrackMate's XML of tracks, which is not read. ${listSpots('detection', ['t', 'x', 'y', 'z'])}`,
  ],
  [/^\s*<\?xml/, 'is XML. Export the positions as CSV.'],
  [
    /^(.*\n.*\n)?timestep +\d+ +\d+ +\d +\d /,
    `is DL_POLY's HISTORY, which is not read. ${convert("format='HISTORY'")}`,
  ],
  [
    /^.*\n *[012] +[0-7]( .*)?\n( *[-+.\d]\S*( +[-+.\d]\S*){2}\n){0,3} *[A-Za-z]\S*( +\d+){0,2}\n *[-+.\d]\S*( +[-+.\d]\S*){2}\n/,
    `is DL_POLY's CONFIG, which is not read. ${convert("format='CONFIG'")}`,
  ],
  [
    /^Number of particles *=/,
    "is LAMMPS's cfg, which is not read. Dump with the style custom, or convert it with ASE: python3 -m ase convert -i cfg FILE out.extxyz",
  ],
];
