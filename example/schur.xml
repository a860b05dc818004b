<!-- For example-schur. It tries each list under "Inverses" as M, on each grid. -->
<ParameterList>
  <Parameter name="Grid Sizes" type="Array(int)" value="{32, 64, 128}"/>
  <ParameterList name="Inverses">
    <ParameterList name="Diagonal">
      <Parameter name="Type" type="string" value="Diagonal"/>
    </ParameterList>
    <ParameterList name="RSAI">
      <Parameter name="Type" type="string" value="RSAI"/>
    </ParameterList>
    <ParameterList name="RSAI 0.15">
      <Parameter name="Type" type="string" value="RSAI"/>
      <Parameter name="rsai: epsilon" type="double" value="0.15"/>
    </ParameterList>
  </ParameterList>
  <!-- Settings for the cycles on F and S. -->
  <ParameterList name="MLRSAI"/>
  <Parameter name="Solver Type" type="string" value="GMRES"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
    <Parameter name="Num Blocks" type="int" value="300"/>
  </ParameterList>
</ParameterList>
