// What each release promised. A name is added when it is exported, and never taken away.

export const EXPORTS = {
  index: `AnyColumn Column ColumnSpec ColumnType Columns CsvError CsvErrorCode CsvErrorDetails Dialect Enum EnumColumn
    EnumOptions EnumValue MatchMode Progress ReadOptions Row ScalarColumn Schema SchemaColumn Source SpellingGroup
    StringColumn Table TableOf WriteOptions defineEnum groupSpellings inferSchema loadSchema parse readBatches readRows
    readTable stringify useWasm writeRows
    CheckReport ColumnCounts CountReport Problem check count CleanOptions CleanReport Cleaning clean CountOptions InferOptions
    DecimalColumn ListColumn Group SummariseOptions summarise
    CheckOptions Suggestion acceptSuggestions
    RowOptions StandardSchema toStream
    Decision UnknownValue Position
    RowIterator inferMapping MappingOptions MappingResult Question Answer`,
  node: "FileSource fromFile fromFiles",
  parquet: "ParquetOptions writeParquet",
  browser: "readBatches readRows readTable check clean inferSchema",
  importer: "mountImporter Importer ImporterOptions ImportResult",
  arrow: "toArrow",
  papaparse: "EnumColumns enumTransform",
  typescript: "TypeScriptOptions toTypeScript",
};

const READ_FLAGS = `-d --delimiter --quote --no-quote --escape --no-header --names --encoding --skip-lines --trim
  --skip-initial-space --comment --null-values --limit --blank-rows --ragged --max-record-bytes --max-columns
  --max-categories --threads -h --help
  --header --skip-rows --skip-footer --repeated-headers`;

export const FLAGS = {
  count: `--file-column -s --schema --json --spellings --column --by --sum --top --skip-invalid ${READ_FLAGS}`,
  infer: `--target --unknown --aliases --file-column -s --schema --merge-suggested --review --to --as-const --tolerance --sample -o --output --skip-invalid ${READ_FLAGS}`,
  check: `-s --schema --strict --json --top ${READ_FLAGS}`,
  clean: `-s --schema --empty-nulls -o --output --skip-invalid --rejects --no-escape-formulas ${READ_FLAGS}`,
  convert: `--target --file-column -s --schema --to -o --output --only-schema --skip-invalid --rejects --no-escape-formulas --out-delimiter
    --newline --bom --no-deltas --deltas ${READ_FLAGS}`,
  map: `--target --mapping --from --set --answer --yes --unknown --aliases --to -o --output --skip-invalid --rejects
    --no-escape-formulas --out-delimiter --newline --bom --no-deltas --deltas ${READ_FLAGS}`,
  page: "-s --schema --port -o --output -h --help",
  types: "-o --output --as-const -h --help",
};

export const FILES =
  "dist/index.js dist/browser.js dist/enumcsv-worker.js dist/enumcsv-jobs-worker.js dist/kernel.wasm dist/cli/main.js dist/schema.json";
