# Written for this release. It stays as it is, and prints commands.txt.
enumcsv count april.csv -s inferred.json --column tree --json --spellings
enumcsv count april.csv april.csv -s stored.json --by tree,paid --sum price --json | tr -d ' \n'
enumcsv check april.csv -s stored.json --top 1
enumcsv clean april.csv -s stored.json --no-escape-formulas --rejects rejects.csv
enumcsv convert april.csv -s stored.json --to json --limit 2
enumcsv convert april.csv -s inferred.json -o out.tsv.gz --newline lf && gzip -dc out.tsv.gz
enumcsv convert april.csv -s inferred.json -o out.parquet && head -c 4 out.parquet
printf 'k,v\nx,y\n1,2\nk,v\nend\n' | enumcsv convert - --header --skip-rows 1 --skip-footer 1 --repeated-headers skip --to jsonl
printf 'n\n1\n2\nx\n' | enumcsv infer - --tolerance 0.5 --as-const | grep '^  n:'
