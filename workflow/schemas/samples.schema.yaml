$schema: https://json-schema.org/draft/2020-12/schema
description: A row for each sample.
type: object
additionalProperties: false
required: [sample]
properties:
  sample: { description: the sample's name, type: string }
  reference: { description: "a file, NCBI accessions, or a name from the config's genomes", type: string }
  reads: { description: "a file, folder or pattern of long reads, in place of a row in that sheet", type: string, format: reads }
  topology: { description: the shape of every molecule, type: string, enum: [circular, linear] }
  molecules: { description: how many the genome has, type: integer, minimum: 1, maximum: 1000000 }
  strands: { description: where reads come from, type: string, enum: [both, forward], default: both }
  simulate:
    description: names from the config's simulations and pair_simulations
    type: array
    items: { type: string, format: word }
    uniqueItems: true
  assemblers:
    description: the assemblers of this sample, in place of the config's
    type: array
    items: { type: string, format: word }
  seeds: { description: sequences to extend, type: string, format: sequences }
  graph: { description: "an assembly graph to resolve or to help refine the draft, or `reads` to build one", type: string }
  draft: { description: an assembly to refine by progeny or extend by pairs, type: string, format: sequences }
  variants: { description: a VCF file of all progeny against the draft, type: string, format: file }
  cross: { description: a name from the config's crosses, type: string }
  notes: { description: free text, type: string }
