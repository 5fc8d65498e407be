"""The policies of Ghorpade and Rangaraj. Section and equation numbers are those of their paper."""
