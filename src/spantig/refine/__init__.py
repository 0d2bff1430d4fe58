"""CAST (Xie 2019): repairing a draft from the reads of a cross."""
