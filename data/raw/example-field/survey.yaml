title: Example field survey
invented: true
population: 226100
columns: {stratum: zone, cluster: cluster}
areas: {by: district, table: districts.csv, map: districts.geojson}
