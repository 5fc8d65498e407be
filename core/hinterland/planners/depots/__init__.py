"""Empty containers between inland depots, period by period. After Ghorpade and Rangaraj."""
