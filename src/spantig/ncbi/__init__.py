"""Genomes from NCBI, by accession: `client.py` downloads them, and `cache.py` keeps them."""
