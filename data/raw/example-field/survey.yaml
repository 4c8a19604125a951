title: Example field survey
invented: true
population: 226100
columns: {stratum: zone, cluster: cluster}
