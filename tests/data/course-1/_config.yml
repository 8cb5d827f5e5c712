title: A stored course
