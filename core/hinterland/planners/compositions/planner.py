class CompositionsPlanner: pass
