# The counts in tally.csv are those of Christopher, Gayus and Bala (2025), doi:10.51244/IJRSI.2025.12030052.
title: Hong LGA, 2025
population: 226100
