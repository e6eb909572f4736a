"""The federal checks, as pure rules. They warn, and never change a rate.

`federal.yaml` holds the rules' dated values, and `limits` reads it. `checks` compares charges or a
tariff's rates with the ceilings, and `parity` with the interstate rates. `elements` finds elements
with no class and second query charges. `stimulation` tests an end office's traffic. `contested`
finds the patterns that carriers have taken to the FCC.
"""
