package org.lodestream.geometry;

/** A rigid transform, which is also the pose of a child frame in its parent. It takes the child's points to the parent's. */
public record Transform(Vector3 positionM, Matrix3 rotation) {
    public static final Transform IDENTITY = new Transform(Vector3.ZERO, Matrix3.IDENTITY);

    /** The pose in this one's parent of a frame that is given in its child. */
    public Transform then(Transform next) {
        return new Transform(positionM.plus(rotation.times(next.positionM)), rotation.times(next.rotation));
    }

    public Transform inverse() {
        Matrix3 back = rotation.transposed();
        return new Transform(back.times(positionM).times(-1), back);
    }

    /** Within the same number of metres and of radians. */
    public boolean isNear(Transform other, double tolerance) {
        return positionM.minus(other.positionM).norm() <= tolerance
                && Rotations.between(rotation, other.rotation).norm() <= tolerance;
    }
}
