C     A DRAWING ON THE DRUM PLOTTER.  TWO STONES HAVE FALLEN IN A POND.
C     SECTIONS ARE DRAWN FROM FRONT TO BACK, EACH ONLY WHERE IT RISES
C     ABOVE THE HORIZON THAT THE NEARER ONES HAVE MADE.
      PARAMETER (NX = 361, NY = 64)
      DIMENSION HORIZN(NX)
      DATA HORIZN / NX * -9. /
      CALL PLOTS(0, 0, 0)
      CALL NEWPEN(3)
      DO 20 J = 1, NY
         V = 2. * FLOAT(J - 1) / FLOAT(NY - 1) - 1.
         IPEN = 3
         DO 10 I = 1, NX
            U = 3. * FLOAT(I - 1) / FLOAT(NX - 1) - 1.5
            Z = WAVE(U + .45, V + .2) + .6 * WAVE(U - .75, V - .4)
            X = 2. * U
            Y = 1.5 * V + .75 * Z
            IF (Y .LT. HORIZN(I)) THEN
               IPEN = 3
            ELSE
               CALL PLOT(X, Y, IPEN)
               HORIZN(I) = Y
               IPEN = 2
            END IF
   10    CONTINUE
   20 CONTINUE
      CALL NEWPEN(1)
      CALL SYMBOL(-3., -1.95, .14, 'TWO STONES IN A POND', 0., 20)
      CALL PLOT(0., 0., 999)
      END
C
      FUNCTION WAVE(U, V)
      R = SQRT(U * U + V * V)
      WAVE = COS(15. * R) * EXP(-3. * R)
      END
