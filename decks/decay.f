C     A GRAPH ON THE DRUM PLOTTER.  THE COUNTS ARE MADE UP.
C     FITS COUNT = A * EXP(-T / TAU) TO THE CARDS AFTER THE END CARD.
      DIMENSION T(52), C(52), TFIT(103), CFIT(103)
      N = 0
   10 READ (5,100,END=20) T(N+1), C(N+1)
      IF (C(N+1) .GT. 0.) N = N + 1
      IF (N .LT. 50) GO TO 10
   20 CALL EXPFIT(T, C, N, A, TAU)
      HALF = TAU * ALOG(2.)
      WRITE (6,110) N, A, HALF
      WRITE (6,120) (T(I), C(I), A * EXP(-T(I) / TAU), I = 1, N)
C
      CALL PLOTS(0, 0, 0)
      CALL SCALE(T, 6., N, 1)
      CALL SCALE(C, 4., N, 1)
      CALL AXIS(0., 0., 7HMINUTES, -7, 6., 0., T(N+1), T(N+2))
      CALL AXIS(0., 0., 15HCOUNTS A SECOND, 15, 4., 90., C(N+1), C(N+2))
      CALL SYMBOL(2., 3.7, .21, 19HDECAY OF BARIUM-137, 0., 19)
      CALL SYMBOL(2., 3.35, .14, 10HHALF LIFE , 0., 10)
      CALL NUMBER(999., 999., .14, HALF, 0., 2)
      CALL SYMBOL(999., 999., .14, 8H MINUTES, 0., 8)
C     THE FITTED CURVE TAKES THE SCALES OF THE DATA
      DO 30 I = 1, 101
         TFIT(I) = T(N) * FLOAT(I - 1) / 100.
   30    CFIT(I) = A * EXP(-TFIT(I) / TAU)
      DO 40 I = 1, 2
         TFIT(101+I) = T(N+I)
   40    CFIT(101+I) = C(N+I)
      CALL NEWPEN(2)
      CALL LINE(TFIT, CFIT, 101, 1, 0, 0)
C     DASHES MARK THE HALF LIFE, AND OCTAGONS THE COUNTS
      CALL NEWPEN(3)
      X = (HALF - T(N+1)) / T(N+2)
      Y = (A / 2. - C(N+1)) / C(N+2)
      CALL PLOT(0., Y, 3)
      CALL DASHP(X, Y, .06)
      CALL DASHP(X, 0., .06)
      CALL LINE(T, C, N, 1, -1, 1)
      CALL PLOT(0., 0., 999)
      STOP
  100 FORMAT (2F6.1)
  110 FORMAT (20H1DECAY OF BARIUM-137 / 1H0, I2, 16H COUNTS GIVE A =,
     1        F6.1, 20H AND A HALF LIFE OF , F4.2, 8H MINUTES /
     2        24H0 MINUTE   COUNT  FITTED)
  120 FORMAT (3F8.1)
      END
C
C     LEAST SQUARES ON THE LOGARITHMS, EACH WEIGHTED BY ITS COUNT
      SUBROUTINE EXPFIT(T, C, N, A, TAU)
      DIMENSION T(N), C(N)
      DATA S, ST, STT, SY, STY / 5 * 0. /
      DO 10 I = 1, N
         S = S + C(I)
         ST = ST + C(I) * T(I)
         STT = STT + C(I) * T(I)**2
         SY = SY + C(I) * ALOG(C(I))
   10    STY = STY + C(I) * T(I) * ALOG(C(I))
      SLOPE = (S * STY - ST * SY) / (S * STT - ST**2)
      A = EXP((SY - SLOPE * ST) / S)
      TAU = -1. / SLOPE
      RETURN
      END
   0.0 305.4
   0.5 270.0
   1.0 228.9
   1.5 205.4
   2.0 183.3
   2.5 157.1
   3.0 144.0
   3.5 113.0
   4.0 103.2
   4.5  86.4
   5.0  74.9
   5.5  67.6
   6.0  60.6
   6.5  53.6
   7.0  47.2
   7.5  46.7
   8.0  37.2
   8.5  25.9
   9.0  26.9
   9.5  21.6
  10.0  19.0
  10.5  20.3
  11.0  14.9
  11.5   9.8
  12.0  12.2
