# config/README.md explains each key.
name: E. coli 536
genome: resources/ecoli_536.fasta.gz
topology: circular
strands: both

# One on each side of the genome's critical length.
read_lengths: [2500, 5000]
coverage: 25
seed: 1
