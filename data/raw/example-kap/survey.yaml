title: Example survey of knowledge, attitudes and practices
invented: true
