<!-- For example-edges. The program adds "D0" and "Coordinates" to the sublist "user data". -->
<ParameterList>
  <Parameter name="Grid Size" type="int" value="100"/>
  <Parameter name="Prec Type" type="string" value="MLRSAI"/>
  <ParameterList name="Ifpack2 Settings">
    <!-- On so small a plane grid, a sparse LU would cost less than the levels. -->
    <Parameter name="mlrsai: direct" type="string" value="off"/>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="CG"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
