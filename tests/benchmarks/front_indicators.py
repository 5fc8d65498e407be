"""Three measures of the quality of a Pareto front. A front is a list of pairs, and both values are minimised."""


def weakly_dominates(one, other):
    return all(own <= theirs for own, theirs in zip(one, other, strict=True))


def undominated(points):
    distinct = set(points)
    return sorted(
        point for point in distinct if not any(weakly_dominates(other, point) for other in distinct - {point})
    )


def hypervolume(front, ideal, reference):
    """The share of the box from `ideal` to `reference` that the front dominates. Higher is better."""
    right, top = reference
    area = 0.0
    height = top
    for x, y in undominated(front):
        area += (right - x) * (height - y)
        height = y
    left, bottom = ideal
    return area / ((right - left) * (top - bottom))


def epsilon(front, best_front):
    """The least factor on the best front at which this front weakly dominates all of it. Lower is better."""
    return max(min(max(x / best_x, y / best_y) for x, y in front) for best_x, best_y in best_front)


def coverage(front, other):
    """The share of the other front's points that this front weakly dominates. Higher is better."""
    return sum(any(weakly_dominates(point, theirs) for point in front) for theirs in other) / len(other)
