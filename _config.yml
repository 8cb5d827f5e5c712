title: Reliability Engineering
